// What the map is asked to show.
import { layerNamed, state } from "./state.js";

/** @typedef {import("./state.js").Picture} Picture */

/** Null where the chosen layer has nothing for that time. @param {import("./state.js").Moment | null} moment @returns {Picture | null} */
export function pictureOf(moment) {
  const layer = layerNamed(state.layer);
  if (!moment || !layer || !(layer.outlook || moment.frame.layers.includes(layer.name))) return null;
  return { moment, layer, altitude: layer.takes_altitude ? state.altitude : null, knownAt: state.knownAt };
}

/** Of the chosen time's image or, where it has none, of the newest. */
export const imageBounds = () =>
  state.frame?.bounds ?? state.stops.findLast(({ frame }) => frame.bounds)?.frame.bounds;

/** Whether two differ at most by newer data. @param {Picture} a @param {Picture} b */
export const isSameChoice = (a, b) =>
  a.moment.address === b.moment.address &&
  a.layer === b.layer &&
  a.altitude === b.altitude &&
  a.knownAt === b.knownAt;
