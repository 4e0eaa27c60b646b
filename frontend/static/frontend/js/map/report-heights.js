// The heights that a pilot report speaks of. An aircraft at 35,000 ft often tells of ice that it met far below.
import { flightLevel } from "../shared/format.js";

/** Reports further than this from the chosen altitude are drawn faintly. */
const NEAR_ALTITUDE_FT = 3000;

/** @typedef {{base_ft: number | null, top_ft: number | null}} Span null at one end is open there */

/** Of its ice; or of the clear layer that it names; or of the aircraft. @param {PilotReport} report @returns {Span | null} */
export function spanOf({ ice_base_ft, ice_top_ft, icing, intensity, altitude_ft }) {
  const spans = [
    { base_ft: ice_base_ft, top_ft: ice_top_ft },
    ...(intensity === "NEG" ? icing : []),
    { base_ft: altitude_ft, top_ft: altitude_ft },
  ];
  return spans.find(({ base_ft, top_ft }) => base_ft !== null || top_ft !== null) ?? null;
}

/** One with no height is near every altitude. @param {PilotReport} report @param {number | null} altitude */
export function isNearAltitude(report, altitude) {
  const span = spanOf(report);
  if (!altitude || !span) return true;
  return (
    altitude >= (span.base_ft ?? 0) - NEAR_ALTITUDE_FT &&
    altitude <= (span.top_ft ?? Infinity) + NEAR_ALTITUDE_FT
  );
}

/** In hundreds of feet. @param {Span | null} span */
export function spanLabel(span) {
  if (!span) return "";
  const { base_ft, top_ft } = span;
  if (base_ft === null) return top_ft === null ? "" : `BLW ${flightLevel(top_ft)}`;
  if (top_ft === null) return `ABV ${flightLevel(base_ft)}`;
  return base_ft === top_ft ? flightLevel(top_ft) : `${flightLevel(base_ft)}–${flightLevel(top_ft)}`;
}
