// Everything that the map page knows. Modules change it with `update` and follow it with `watch`.
import { readView } from "./view.js";

/** @typedef {Mosaic & {receivedAt: number}} Frame */
/** @typedef {{frame: Frame, layer: Layer, altitude: number | null}} Picture */

/**
 * @typedef {object} Status
 * @property {Layer[]} layers
 * @property {Frame[]} frames the time slider's stops, oldest first
 * @property {Frame | null} frame the one chosen; null until the server has answered
 * @property {Frame | null} looping the one that the loop is on, while it plays
 * @property {Picture | null} shown what the map really shows, which trails the choice while tiles load
 * @property {number} refreshes counts the server's answers, so that other requests can follow them
 * @property {boolean} isOffline
 * @property {boolean} hasFailedTiles
 * @property {boolean} hasWebGl
 * @property {Bounds | null} visible
 * @property {AreaAnswer | null} area
 * @property {PilotReport[] | null} pilotReports null if they could not be had
 * @property {Route | null} briefing
 * @property {boolean} isDrawing
 * @property {LonLat | null} lastDrawn marks a first waypoint, which is no route yet
 * @property {{bounds: Bounds} | {centre: LonLat} | null} destination asks the map to go there
 */
/** @typedef {import("./view.js").View & Status} State */

/** @type {Readonly<State>} */
export const state = {
  ...readView(location.search),
  layers: [],
  frames: [],
  frame: null,
  looping: null,
  shown: null,
  refreshes: 0,
  isOffline: false,
  hasFailedTiles: false,
  hasWebGl: true,
  visible: null,
  area: null,
  pilotReports: [],
  briefing: null,
  isDrawing: false,
  lastDrawn: null,
  destination: null,
};

/** @type {{keys: (keyof State)[], listener: () => void}[]} */
const watchers = [];

/** @param {Partial<State>} changes */
export function update(changes) {
  const keys = /** @type {(keyof State)[]} */ (Object.keys(changes));
  const changed = keys.filter((key) => changes[key] !== state[key]);
  Object.assign(state, changes);
  for (const watcher of watchers) {
    if (watcher.keys.some((key) => changed.includes(key))) watcher.listener();
  }
}

/** Calls the listener now, and whenever one of the keys changes. @param {(keyof State)[]} keys @param {() => void} listener */
export function watch(keys, listener) {
  watchers.push({ keys, listener });
  listener();
}

/** @param {string} name */
export const layerNamed = (name) => state.layers.find((layer) => layer.name === name);
