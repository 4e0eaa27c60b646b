// Clicks, taps and Enter on the map.

import { addWaypoint } from "../route/form.js";
import { byId } from "../shared/dom.js";
import { longitudeNear, wrapLongitude } from "../shared/geography.js";
import { state, update, watch } from "./state.js";
import { latLonText } from "./view.js";

const REACH_PX = 6;

/** The nearest of those within reach. @param {maplibregl.Map} map @param {maplibregl.Point} point @param {string} layer */
function featureAt(map, point, layer) {
  const { x, y } = point;
  /** @type {[LonLat, LonLat]} */
  const around = [
    [x - REACH_PX, y - REACH_PX],
    [x + REACH_PX, y + REACH_PX],
  ];
  const apartPx = (/** @type {GeoJSON.Feature} */ { geometry }) => {
    const [lon, lat] = /** @type {GeoJSON.Point} */ (geometry).coordinates;
    return map.project([longitudeNear(lon, map.unproject(point).lng), lat]).dist(point);
  };
  const features = map.queryRenderedFeatures(around, { layers: [layer] });
  return features.sort((a, b) => apartPx(a) - apartPx(b)).at(0);
}

/** @param {maplibregl.Map} map @param {maplibregl.Point} point */
function pick(map, point) {
  const { lng, lat } = map.unproject(point);
  /** @type {LonLat} */
  const place = [Number(wrapLongitude(lng).toFixed(3)), Number(lat.toFixed(3))];
  if (state.isDrawing) {
    return addWaypoint(featureAt(map, point, "airports")?.properties.name ?? latLonText(place, 2), place);
  }
  const mark = featureAt(map, point, "reports") ?? featureAt(map, point, "report-labels");
  /** @type {number[]} worst first */
  const reportsHere = JSON.parse(mark?.properties.ids ?? "[]");
  const report = reportsHere[0] ?? null;
  update({ report, reportsHere, point: report ? null : place, place: null });
}

/** @param {maplibregl.Map} map */
export function startPicking(map) {
  const canvas = map.getCanvas();
  map.on("click", ({ point }) => pick(map, point));
  canvas.addEventListener("keydown", ({ key }) => {
    if (key === "Enter") pick(map, map.project(map.getCenter()));
  });
  /** @param {boolean} isOverReport */
  const setCursor = (isOverReport) => {
    canvas.style.cursor = state.isDrawing ? "crosshair" : isOverReport ? "pointer" : "";
  };
  map.on("mouseenter", "reports", () => setCursor(true));
  map.on("mouseleave", "reports", () => setCursor(false));

  const hint = () => {
    const byKeyboard = canvas.matches(":focus-visible");
    const forKeys = `Arrow keys move the map. Enter ${state.isDrawing ? "adds a waypoint" : "describes the centre"}.`;
    byId("map-hint").textContent = byKeyboard
      ? forKeys
      : state.isDrawing
        ? "Pick each waypoint on the map."
        : "";
  };
  canvas.addEventListener("focus", hint);
  canvas.addEventListener("blur", hint);
  watch(["isDrawing"], () => {
    hint();
    setCursor(false);
    if (state.isDrawing) map.doubleClickZoom.disable();
    else map.doubleClickZoom.enable();
  });
}
