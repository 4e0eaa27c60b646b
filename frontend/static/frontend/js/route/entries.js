// Altitudes and times as pilots type them.
import { parseTime } from "../map/timeline.js";
import { HOUR_MS, MINUTE_MS } from "../shared/timing.js";

const DAY_MS = 24 * HOUR_MS;
const HIGHEST_FT = 60_000;
/** Three digits under this are hundreds of feet, as in a flight plan. */
const LOWEST_FT = 500;
/** As far back as the time control goes. */
const RECENT_MS = 3 * HOUR_MS;

export const CRUISE_FORMS = "Give feet from 500 to 60,000, such as 9000, or a level such as 090 or FL180.";
export const DEPARTURE_FORMS = "Give Zulu time such as 1530, or 2026-12-01 1530, or nothing for now.";

/** NaN if it is no altitude. @param {string} text */
export function cruiseFt(text) {
  const [, level, number, unit] =
    /^(FL|F|A)?(\d+(?:\.\d+)?)(K|FT|')?$/i.exec(text.replace(/[\s,]/g, "")) ?? [];
  const isLevel = level || (!unit && /^\d{3}$/.test(number) && Number(number) < LOWEST_FT);
  const heightFt = Math.round(Number(number) * (isLevel ? 100 : unit?.toUpperCase() === "K" ? 1000 : 1));
  return heightFt >= LOWEST_FT && heightFt <= HIGHEST_FT ? heightFt : Number.NaN;
}

/**
 * A time of day means its next coming, unless it has just passed or the map is on an earlier day.
 * Null is the present, and NaN is no time.
 * @param {string} text @param {number} shownMs the map's time @param {number} presentMs
 */
export function departureMs(text, shownMs, presentMs) {
  if (/^(now|latest)?$/i.test(text)) return null;
  const [, hour, minute] = /^([01]?\d|2[0-3]):?([0-5]\d) ?(?:Z|UTC)?$/i.exec(text) ?? [];
  if (!hour) return parseTime(text);
  const fromMs = shownMs < presentMs - RECENT_MS ? shownMs - DAY_MS / 2 : presentMs - RECENT_MS;
  const ofDayMs = Number(hour) * HOUR_MS + Number(minute) * MINUTE_MS;
  return Math.ceil((fromMs - ofDayMs) / DAY_MS) * DAY_MS + ofDayMs;
}
