// Numbers, times and places as pilots write them. Times are UTC unless they name another zone.
import { MINUTE_MS } from "./timing.js";

export const FEET_PER_METRE = 1 / 0.3048;
const ZERO_CELSIUS_K = 273.15;
const MONTHS = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"];
/** @type {Record<string, string>} */
const UNIT_SYMBOLS = { m: "ft", K: "°C", um: "µm", "g m-2": "g/m²", "W m-2": "W/m²", 1: "" };

/** @param {number} value */
export const whole = (value) => (Math.round(value) || 0).toLocaleString("en-US").replace("-", "−");

/** @param {number} count @param {string} noun */
export const counted = (count, noun) => `${whole(count)} ${noun}${count === 1 ? "" : "s"}`;

/** @param {number} heightFt */
export const feet = (heightFt) => `${whole(heightFt)}\u00a0ft`;

/** Rounded outwards, so that the words never make a layer thinner. @param {number} baseFt @param {number} topFt */
export function feetRange(baseFt, topFt, stepFt = 100) {
  const base = Math.floor(baseFt / stepFt) * stepFt;
  return `${base > 0 ? whole(base) : "SFC"}–${feet(Math.ceil(topFt / stepFt) * stepFt)}`;
}

/** @param {number} heightFt */
export const thousands = (heightFt) => (heightFt ? `${heightFt / 1000}k` : "0");

/** @param {number} heightM */
export const thousandsOfFeet = (heightM) => thousands(1000 * Math.round((heightM * FEET_PER_METRE) / 1000));

/** @param {string | number} time */
export const zulu = (time) => `${new Date(time).toISOString().slice(11, 16)}Z`;

/** In the device's zone, with the weekday if the date there is another. @param {string | number} time */
export function localTime(time) {
  const date = new Date(time);
  const weekday = date.getDate() === date.getUTCDate() ? undefined : "short";
  const clock = /** @type {const} */ ({ hour: "2-digit", minute: "2-digit", hourCycle: "h23" });
  return date.toLocaleString("en-US", { ...clock, weekday, timeZoneName: "short" });
}

/** @param {string | number} time */
export const zuluAndLocal = (time) => `${zulu(time)} (${localTime(time)})`;

/** As the API takes it. @param {number} ms */
export const isoTime = (ms) => `${new Date(ms).toISOString().slice(0, 19)}Z`;

/** @param {number} chance from 0 to 1, and known to no better than a twentieth */
export const percent = (chance) =>
  chance < 0.05 ? "under 5%" : `${Math.min(95, 5 * Math.floor(chance * 20 + 1e-6))}%`;

/** In hundreds of feet, as reports and advisories give it. @param {number} heightFt */
export const flightLevel = (heightFt) =>
  heightFt > 0 ? String(Math.round(heightFt / 100)).padStart(3, "0") : "SFC";

/** @param {string | number} time */
export function dayAndMonth(time) {
  const date = new Date(time);
  return `${date.getUTCDate()} ${MONTHS[date.getUTCMonth()]}`;
}

/** @param {string | number} time */
export const day = (time) => `${dayAndMonth(time)} ${new Date(time).getUTCFullYear()}`;

/** @param {string | number} time */
export const dayAndTime = (time) => `${day(time)} ${zulu(time)}`;

/** @param {number} spanMs */
export function duration(spanMs) {
  const minutes = Math.max(0, Math.floor(spanMs / MINUTE_MS));
  const hours = Math.floor(minutes / 60);
  const days = Math.floor(hours / 24);
  if (hours < 2) return `${minutes} min`;
  if (days < 2) return `${hours} hours`;
  return days < 730 ? `${days} days` : `${Math.floor(days / 365.25)} years`;
}

/** @param {LonLat} place */
export const position = ([lon, lat]) =>
  `${Math.abs(lat).toFixed(2)}°${lat < 0 ? "S" : "N"} ${Math.abs(lon).toFixed(2)}°${lon < 0 ? "W" : "E"}`;

/** @param {string} text */
export const capitalised = (text) => text.charAt(0).toUpperCase() + text.slice(1);

/** The unit that `inPilotUnits` gives. @param {Layer} layer */
export const pilotUnit = (layer) => UNIT_SYMBOLS[layer.unit] ?? layer.unit;

/** As the server does: outwards, so that no layer is made thinner. @param {Layer} layer */
function roundingOf({ name }) {
  if (/base|freezing/.test(name)) return Math.floor;
  return /top|upper|lower/.test(name) ? Math.ceil : Math.round;
}

/** Metres become feet, and kelvins Celsius. @param {Layer} layer @param {number} value */
export function inPilotUnits(layer, value) {
  if (layer.unit === "m") return whole(roundingOf(layer)((value * FEET_PER_METRE) / 100) * 100);
  if (layer.unit === "K") return whole(value - ZERO_CELSIUS_K);
  return Math.abs(value) >= 100 ? whole(value) : String(Number(value.toPrecision(3)));
}
