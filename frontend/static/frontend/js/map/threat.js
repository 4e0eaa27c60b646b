// The codes of the threat layer, and their looks.
import { classOf, paintOf } from "../shared/legend.js";
import { layerNamed } from "./state.js";
import { THREAT_LAYER } from "./view.js";

export const Threat = Object.freeze({
  NO_DATA: -9,
  NO_ICING: 0,
  UNKNOWN: 1,
  LIGHT_LOW: 2,
  LIGHT_MEDIUM: 3,
  LIGHT_HIGH: 4,
  MODERATE_OR_GREATER: 5,
  POSSIBLE: 6,
});

/** @param {number} code */
export const isIcing = (code) => code > Threat.UNKNOWN;

/** @param {number} code */
export function threatClass(code) {
  const layer = layerNamed(THREAT_LAYER);
  return layer && classOf(layer, code);
}

/** @param {number} code */
export const threatPaint = (code) => paintOf(threatClass(code));
