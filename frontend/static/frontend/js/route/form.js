// Typing and drawing a route.
import { closeInspector } from "../map/inspector.js";
import { state, update, watch } from "../map/state.js";
import { CORRIDORS_NM } from "../map/view.js";
import { byId, fill, html, typed } from "../shared/dom.js";

const WAYPOINT = /[-−+]?[\d.]+\s*,\s*[-−+]?[\d.]+(?![^\s,;])|(?:[^\s,;.]|\.(?=\d))+/g;

const input = typed("route-text", HTMLInputElement);

/**
 * Upper case, with no space inside a pair of coordinates. Flight plans also join names with dots or commas.
 * @param {string} text
 */
export const waypointsOf = (text) =>
  text
    .toUpperCase()
    .match(WAYPOINT)
    ?.map((waypoint) => waypoint.replace(/\s/g, "")) ?? [];

/** @param {string} name @param {LonLat} place */
export function addWaypoint(name, place) {
  const waypoints = waypointsOf(input.value);
  if (waypoints.at(-1) !== name) update({ route: [...waypoints, name].join(" "), lastDrawn: place });
}

export function startRouteForm() {
  const toggle = byId("route-toggle");
  const corridor = typed("route-corridor", HTMLSelectElement);
  const close = () => {
    update({ route: null, isDrawing: false });
    toggle.focus();
  };

  toggle.addEventListener("click", () => {
    // On a phone the details card can be covering an open route.
    if (byId("route").offsetHeight > 0) return close();
    closeInspector();
    update({ route: state.route ?? waypointsOf(input.value).join(" ") });
    input.focus();
  });
  byId("route-close").addEventListener("click", close);
  byId("route-form").addEventListener("submit", (event) => {
    event.preventDefault();
    update({ route: waypointsOf(input.value).join(" "), isDrawing: false });
  });
  byId("route-draw").addEventListener("click", () =>
    update({ isDrawing: !state.isDrawing, lastDrawn: null }),
  );
  byId("route-undo").addEventListener("click", () => {
    update({ route: waypointsOf(input.value).slice(0, -1).join(" "), lastDrawn: null });
  });
  byId("route-print").addEventListener("click", () => print());
  fill(
    corridor,
    ...CORRIDORS_NM.map((nm) => html("option", { value: nm, selected: nm === state.corridor }, `±${nm} NM`)),
  );
  corridor.addEventListener("change", () => update({ corridor: Number(corridor.value) }));

  watch(["route"], () => {
    byId("route").hidden = state.route === null;
    toggle.ariaExpanded = String(state.route !== null);
    if (state.route !== null) input.value = state.route;
  });
  watch(["isDrawing"], () => {
    byId("route-draw").ariaPressed = String(state.isDrawing);
    byId("route-undo").hidden = !state.isDrawing;
  });
}
