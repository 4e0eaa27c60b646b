// How far the picture on the map can be trusted to be the present.
import { MINUTE_MS } from "../shared/timing.js";
import { ageMs } from "./catalogue.js";
import { state, watch } from "./state.js";

const STALE_AFTER_MS = Number(document.body.dataset.staleAfterMinutes) * MINUTE_MS;
const TICK_MS = 10_000;

/** Only a server that is up to date has a now. */
export const presentWord = () => (state.knownAt ? "Then" : state.outlook?.stale ? "Latest" : "Now");

/** Whether the server has nothing yet, and is at work on its first image. */
export const isPreparing = () =>
  Boolean(state.outlook?.preparing && !state.earlierImage && !state.stops.some(({ frame }) => frame.time));

/** Below 0 for the past. @param {import("./state.js").Moment} moment */
export const leadMs = (moment) => moment.ms - Date.parse(state.outlook?.present ?? "");

/** The age of a mosaic's oldest image. @param {import("./state.js").Frame} frame */
export const oldestAgeMs = (frame) =>
  ageMs(frame) + Date.parse(frame.time ?? "") - Date.parse(frame.oldest_time ?? "");

/** @param {import("./state.js").Frame} frame */
export const isWhollyStale = (frame) => ageMs(frame) > STALE_AFTER_MS;

/** @param {import("./state.js").Frame} frame */
export const isStale = (frame) => frame.stale || oldestAgeMs(frame) > STALE_AFTER_MS;

/** Like `watch`, and also as time passes. @type {typeof watch} */
export function watchWithTime(keys, listener) {
  watch(keys, listener);
  setInterval(listener, TICK_MS);
}
