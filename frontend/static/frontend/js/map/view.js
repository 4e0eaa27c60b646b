// The view, and its form in the address. An address is users' input: what cannot be read falls back.
import { queryString } from "../shared/api.js";

export const THREAT_LAYER = "blended_threat";
export const OPENING_LAYER = "severity";
export const MAX_ALTITUDE_FT = 30_000;
/** A link may name an altitude above the slider's top, as a jet's report does. */
const HIGHEST_LINKED_FT = 60_000;
export const CORRIDORS_NM = [2, 5, 10, 25];
const DEFAULT_CORRIDOR_NM = 5;
const FLIGHT_CHOICES = [
  "cruise_ft",
  "aircraft",
  "speed_kt",
  "climb_fpm",
  "descent_fpm",
  "ceiling_ft",
  "inputs",
];

/**
 * @typedef {object} View
 * @property {string} layer
 * @property {string | null} time a time or a scene's id; null follows the present
 * @property {string | null} knownAt leaves out whatever became known later
 * @property {number | null} altitude in feet; null is the whole column
 * @property {{centre: LonLat, zoom: number} | null} camera
 * @property {string | null} region where to open if there is no camera
 * @property {LonLat | null} point
 * @property {string | null} place the point's name, if it was searched for
 * @property {number | null} report
 * @property {string | null} route null while the route drawer is closed
 * @property {FlightChoices} flight
 * @property {number} corridor in nautical miles to each side
 * @property {boolean} showsReports
 * @property {boolean} showsAdvisories
 * @property {boolean} showsHeights
 * @property {boolean} showsClouds the satellite picture, under the outlook
 */

/** @param {string | null} text @param {number} count */
function numbers(text, count) {
  const values = text?.split(",").map(Number.parseFloat) ?? [];
  return values.length === count && values.every(Number.isFinite) ? values : null;
}

/** @param {number[] | null} values latitude first @returns {LonLat | null} */
const place = (values) =>
  values && Math.abs(values[0]) <= 90 && Math.abs(values[1]) <= 180 ? [values[1], values[0]] : null;

/** @param {LonLat} place @param {number} [decimals] */
export const latLonText = ([lon, lat], decimals = 3) =>
  [lat, lon].map((d) => Number(d.toFixed(decimals))).join();

/** @param {string} search @returns {View} */
export function readView(search) {
  const query = new URLSearchParams(search);
  const camera = numbers(query.get("map"), 3);
  const centre = place(camera);
  const altitude = Math.round(Number(query.get("altitude_ft") ?? query.get("altitude")));
  const corridor = Number(query.get("corridor_nm"));
  const report = query.get("report") ?? "";
  const time = query.get("time");
  return {
    layer: query.get("layer") || OPENING_LAYER,
    time: time && !["latest", "now"].includes(time) ? time : null,
    knownAt: query.get("known_at") || null,
    altitude: altitude > 0 && altitude <= HIGHEST_LINKED_FT ? altitude : null,
    camera: camera && centre ? { centre, zoom: camera[2] } : null,
    region: query.get("region"),
    point: place(numbers(query.get("point"), 2)),
    place: query.get("place"),
    report: /^[1-9]\d{0,14}$/.test(report) ? Number(report) : null,
    route: query.get("route"),
    flight: Object.fromEntries([...query].filter(([name]) => FLIGHT_CHOICES.includes(name))),
    corridor: CORRIDORS_NM.includes(corridor) ? corridor : DEFAULT_CORRIDOR_NM,
    showsReports: query.get("reports") !== "off",
    showsAdvisories: query.get("advisories") !== "off",
    showsClouds: query.get("clouds") === "on",
    showsHeights: query.get("heights") !== "off",
  };
}

/** Defaults are left out. @param {View} view */
export function viewQuery(view) {
  return queryString({
    layer: view.layer === OPENING_LAYER ? null : view.layer,
    time: view.time,
    known_at: view.knownAt,
    altitude_ft: view.altitude,
    route: view.route,
    ...(view.route && { ...view.flight, cruise_ft: view.altitude ? null : view.flight.cruise_ft }),
    corridor_nm: view.corridor === DEFAULT_CORRIDOR_NM ? null : view.corridor,
    point: view.point && latLonText(view.point),
    place: view.point && view.place,
    report: view.report,
    reports: view.showsReports ? null : "off",
    advisories: view.showsAdvisories ? null : "off",
    clouds: view.showsClouds ? "on" : null,
    heights: view.showsHeights ? null : "off",
    map: view.camera && `${latLonText(view.camera.centre)},${Number(view.camera.zoom.toFixed(2))}`,
  });
}
