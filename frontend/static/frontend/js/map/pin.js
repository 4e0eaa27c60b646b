// Marks the place that the details card describes, and keeps it in sight.
import { byId, html } from "../shared/dom.js";
import { longitudeNear } from "../shared/geography.js";
import { state, watch } from "./state.js";

const CLEARANCE_PX = 32;

/** Pans just enough to bring the place out from under the card. @param {maplibregl.Map} map @param {LonLat} place */
function uncover(map, [lon, lat]) {
  if (map.isMoving()) return;
  map.resize();
  const frame = map.getContainer().getBoundingClientRect();
  const card = byId("inspector").getBoundingClientRect();
  const { x, y } = map.project([longitudeNear(lon, map.getCenter().lng), lat]);
  const isCardOverMap = card.top < frame.bottom - CLEARANCE_PX;
  const right = (isCardOverMap ? card.left : frame.right) - frame.left - CLEARANCE_PX;
  const beyond = (/** @type {number} */ px, /** @type {number} */ limit) =>
    Math.max(0, px - limit) + Math.min(0, px - CLEARANCE_PX);
  const offset = /** @type {LonLat} */ ([beyond(x, right), beyond(y, frame.height - CLEARANCE_PX)]);
  if (offset.some(Boolean)) map.panBy(offset, { duration: 300 });
}

/** @param {maplibregl.Map} map */
export function startPin(map) {
  const element = html("div", { class: "pin", "aria-hidden": "true" });
  const marker = new maplibregl.Marker({ element });
  const pinned = () => {
    const report = state.pilotReports?.find(({ id }) => id === state.report);
    return report ? /** @type {LonLat} */ ([report.lon, report.lat]) : state.point;
  };
  watch(["point", "report", "pilotReports"], () => {
    const place = pinned();
    element.classList.toggle("around-symbol", state.report !== null);
    if (place) marker.setLngLat(place).addTo(map);
    else marker.remove();
  });
  // A link's own view is left as it is.
  let isOpening = true;
  watch(["point", "report"], () => {
    const place = pinned();
    if (place && !isOpening) setTimeout(() => uncover(map, place));
    isOpening = false;
  });
}
