// The board's words, and its order.
import { dayAndMonth, zulu } from "../shared/format.js";

/** @type {Record<string, string>} */
export const LIMITS = { none: "No known icing", light: "Up to light", moderate: "Up to moderate" };

/** The worst first. @type {Record<WatchStatus, string>} */
export const STATUSES = { over: "Over limit", unknown: "Unknown", within: "Within limit" };

/** The worst first. @type {FlightCondition[]} */
export const CONDITIONS = ["severe", "moderate", "ungraded", "light", "trace", "unknown", "none"];

/** @param {string} time */
export const when = (time) => `${dayAndMonth(time)} ${zulu(time)}`;
