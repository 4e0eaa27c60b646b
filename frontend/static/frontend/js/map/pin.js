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
  const isCardOverMap = card.top < frame.bottom - CLEARANCE_PX && card.left > frame.left;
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
    const { openedReport: report, point } = state;
    if (!state.report) return point;
    return report?.id === state.report && report.lat !== null
      ? /** @type {LonLat} */ ([report.lon, report.lat])
      : null;
  };
  watch(["point", "report", "openedReport"], () => {
    const place = pinned();
    element.classList.toggle("around-symbol", state.report !== null);
    if (place) marker.setLngLat(place).addTo(map);
    else marker.remove();
  });
  // A link's own view is left as it is.
  let uncovered = `${state.point} ${state.report}`;
  watch(["point", "report", "openedReport"], () => {
    const [place, subject] = [pinned(), `${state.point} ${state.report}`];
    if (!place || subject === uncovered) return;
    uncovered = subject;
    setTimeout(() => uncover(map, place));
  });
}
