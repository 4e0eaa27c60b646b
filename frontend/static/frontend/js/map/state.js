// Everything that the map page knows. Modules change it with `update` and follow it with `watch`.
import { readView } from "./view.js";

/** @typedef {Mosaic & {receivedAt: number}} Frame */
/** @typedef {Layer & {outlook?: OutlookLayer}} MapLayer one of the outlook's, or one of the satellite's own */

/**
 * A stop of the time control.
 * @typedef {object} Moment
 * @property {number} ms
 * @property {string} time the same, as the API takes it
 * @property {string | null} address its form in a link; null is the present
 * @property {"observed" | "nowcast" | "forecast" | "past" | "none"} basis "past" has no recent image
 * @property {Frame} frame the newest satellite image at that time; its `time` is null if there is none
 */

/** @typedef {{moment: Moment, layer: MapLayer, altitude: number | null, knownAt: string | null}} Picture */

/**
 * @typedef {object} Status
 * @property {MapLayer[]} layers
 * @property {(Outlook & {receivedAt: number}) | null} outlook
 * @property {Moment[]} stops of the time control, oldest first
 * @property {Moment | null} moment what everything on the screen follows; null until the server has answered
 * @property {Frame | null} frame the moment's
 * @property {string | null} earlierImage the address of the last image before the first stop
 * @property {string | null} misread what could not be read in the link
 * @property {boolean} isPlaying
 * @property {Moment | null} upcoming the loop's next stop, which loads unseen
 * @property {Moment | null} ready the same, once its picture is in
 * @property {Picture | null} shown what the map really shows, which trails the choice while tiles load
 * @property {number} refreshes counts the server's answers, so that other requests can follow them
 * @property {boolean} isOffline
 * @property {boolean} hasFailedTiles
 * @property {boolean} hasWebGl
 * @property {Bounds | null} visible
 * @property {AreaAnswer | null} area
 * @property {PilotReport[] | null} pilotReports null if they could not be had
 * @property {number[]} reportsHere the ids of those that share the chosen mark
 * @property {PilotReport | null} openedReport
 * @property {Advisories | null} advisories null until they are known
 * @property {ProfileLevel[] | null} profile the outlook above the chosen point
 * @property {Flight | null} briefing
 * @property {boolean} isDrawing
 * @property {LonLat | null} lastDrawn marks a first waypoint, which is no route yet
 * @property {{bounds: Bounds} | {centre: LonLat} | null} destination asks the map to go there
 */
/** @typedef {import("./view.js").View & Status} State */

/** @type {Readonly<State>} */
export const state = {
  ...readView(location.search),
  layers: [],
  outlook: null,
  stops: [],
  moment: null,
  frame: null,
  earlierImage: null,
  misread: null,
  isPlaying: false,
  upcoming: null,
  ready: null,
  shown: null,
  refreshes: 0,
  isOffline: false,
  hasFailedTiles: false,
  hasWebGl: true,
  visible: null,
  area: null,
  pilotReports: [],
  reportsHere: [],
  openedReport: null,
  advisories: null,
  profile: null,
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
