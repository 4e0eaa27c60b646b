// The stops of the time control, and what the outlook at each is based on.
import { isoTime } from "../shared/format.js";
import { HOUR_MS, MINUTE_MS } from "../shared/timing.js";

/** @typedef {import("./state.js").Frame} Frame */
/** @typedef {import("./state.js").Moment} Moment */
/** @typedef {{startMs: number, endMs: number}} Span */

export const STEP_MS = 15 * MINUTE_MS;
const [PAST_MS, AHEAD_MS] = [3 * HOUR_MS, 18 * HOUR_MS];
/** As the outlook has it: how long an image counts as an observation, and how long as a nowcast. */
export const OBSERVED_MS = 10 * MINUTE_MS;
const NOWCAST_MS = 3 * HOUR_MS;
/** With no forecast to fade into, an older image carries too little weight for an answer. */
const ALONE_MS = 95 * MINUTE_MS;
/** Every image is a stop this far back from the newest, and one in a step before that. */
const EVERY_IMAGE_MS = HOUR_MS;
const TIME = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d):?(\d\d)(?::?(\d\d)(?:\.\d+)?)?)?(?:Z|([-+ ])(\d\d):?(\d\d))?$/i;

export const BASIS_WORDS = {
  observed: "Observed",
  nowcast: "Nowcast",
  forecast: "Forecast",
  past: "No image",
  none: "No data",
};

/** @type {Frame} */
export const NO_IMAGE = {
  address: "none",
  at: null,
  time: null,
  oldest_time: null,
  last_image_time: null,
  age_seconds: null,
  stale: true,
  sample: false,
  bounds: null,
  layers: [],
  tiles: "",
  scenes: [],
  receivedAt: 0,
};

/** UTC unless it gives an offset, whose plus a link turns into a space. NaN if it is no time. @param {string} text */
export function parseTime(text) {
  const [, date, hour = "00", minute = "00", second = "00", sign, hours, minutes] = TIME.exec(text) ?? [];
  const zone = sign ? `${sign === "-" ? "-" : "+"}${hours}:${minutes}` : "Z";
  return date ? Date.parse(`${date}T${hour}:${minute}:${second}${zone}`) : Number.NaN;
}

/** @param {number} ms */
export const addressOf = (ms) => isoTime(ms).replace(/:00Z$/, "Z").replaceAll(":", "");

/** @param {string | null} time */
const msOf = (time) => Date.parse(time ?? "");

/** Around the present, or around a time long before it. @param {number} chosenMs @param {number} presentMs @returns {Span} */
export function spanAround(chosenMs, presentMs) {
  if (chosenMs >= presentMs - PAST_MS) return { startMs: presentMs - PAST_MS, endMs: presentMs + AHEAD_MS };
  return { startMs: chosenMs - PAST_MS, endMs: Math.min(chosenMs + NOWCAST_MS, presentMs - MINUTE_MS) };
}

/** @param {number} ms @param {Frame | undefined} image the newest by then @param {Outlook} outlook @returns {Moment["basis"]} */
function basisAt(ms, image, outlook) {
  const ageMs = ms - msOf(image?.time ?? null);
  if (ageMs <= OBSERVED_MS) return "observed";
  const isHeard =
    ms === msOf(outlook.present) &&
    outlook.sources.some(({ source, time }) => time && source !== "satellite");
  const hasOthers = isHeard || ms <= msOf(outlook.forecast_until);
  if (ageMs < (hasOthers ? NOWCAST_MS : ALONE_MS)) return "nowcast";
  if (ms < msOf(outlook.present)) return "past";
  return hasOthers ? "forecast" : "none";
}

/** @param {number} startMs @param {number} endMs @param {number} stepMs the round times after the start, up to the end */
function roundTimes(startMs, endMs, stepMs) {
  const first = Math.floor(startMs / stepMs) + 1;
  const count = Math.max(0, Math.floor(endMs / stepMs) - first + 1);
  return Array.from({ length: count }, (_, i) => (first + i) * stepMs);
}

/**
 * Each recent image, then quarters of an hour through the nowcast, then hours.
 * @param {Span} span @param {Frame[]} images oldest first @param {Outlook} outlook
 * @param {{ms: number, address: string | null, frame: Frame}[]} named the present, and the time of the link
 */
export function stopsIn({ startMs, endMs }, images, outlook, named) {
  const presentMs = msOf(outlook.present);
  const inSpan = images.filter(({ time }) => msOf(time) >= startMs && msOf(time) <= presentMs);
  const lastMs = Math.min(presentMs, endMs - NOWCAST_MS);
  const stepOf = (/** @type {Frame | undefined} */ image) => Math.floor(msOf(image?.time ?? null) / STEP_MS);
  const pictured = inSpan
    .filter(
      (image, i) => msOf(image.time) >= lastMs - EVERY_IMAGE_MS || stepOf(image) !== stepOf(inSpan[i - 1]),
    )
    .map((frame) => ({ ms: msOf(frame.time), address: frame.at, frame }));
  const fixed = [...named, ...pictured];
  const fineEndMs = Math.min(endMs, presentMs + NOWCAST_MS);
  const round = [
    ...roundTimes(startMs, Math.min(lastMs, fineEndMs), 2 * STEP_MS),
    ...roundTimes(lastMs, fineEndMs, STEP_MS),
    ...roundTimes(fineEndMs, endMs, HOUR_MS),
  ]
    .filter((ms) => !pictured.some((stop) => Math.abs(ms - stop.ms) <= OBSERVED_MS))
    .map((ms) => ({ ms, address: addressOf(ms), frame: NO_IMAGE }));

  const known = [...images, ...named.map(({ frame }) => frame)].filter(({ time }) => time);
  known.sort((a, b) => msOf(a.time) - msOf(b.time));
  return [...fixed, ...round]
    .filter(({ ms }, i, all) => all.findIndex((stop) => stop.ms === ms) === i)
    .sort((a, b) => a.ms - b.ms)
    .map((stop) => {
      const image = known.findLast(({ time }) => msOf(time) <= stop.ms);
      const basis = basisAt(stop.ms, image, outlook);
      // No image is valid at a time to come.
      const isRecent = image && stop.address && stop.ms - msOf(image.time) <= 2 * STEP_MS;
      const frame = stop.ms > presentMs ? NO_IMAGE : !stop.frame.time && isRecent ? image : stop.frame;
      return { ...stop, time: isoTime(stop.ms), basis, frame };
    });
}
