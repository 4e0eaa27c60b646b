// Asks for the route's briefing and lays it out.
import { state, update, watch } from "../map/state.js";
import { explain, getJson, newestOnly } from "../shared/api.js";
import { chartHolder } from "../shared/chart.js";
import { byId, fill, html } from "../shared/dom.js";
import { dayAndTime, whole } from "../shared/format.js";
import { boundsOf } from "../shared/geography.js";
import { debounced } from "../shared/timing.js";
import { crossSection, crossSectionKey } from "./cross-section.js";
import { waypointsOf } from "./form.js";
import { trackOf } from "./line.js";
import { altitudeTable, reportList, verdict } from "./summary.js";

const SETTLE_MS = 120;
const HELP =
  "Type two or more airports, navaids or lat,lon pairs, with spaces between them. Or draw on the map.";
/** The size of the cross-section on paper, whatever the screen's. */
const PRINTED_SIZE_PX = /** @type {const} */ ([700, 220]);

const briefing = byId("route-briefing");

/** @param {string} text @param {boolean} [hasFailed] */
function say(text, hasFailed = false) {
  fill(byId("route-message"), text).classList.toggle("failed", hasFailed);
}

function followRoute() {
  let asked = "";
  // A link that carries its own view is not moved to the route.
  let framed = state.camera ? state.route : null;
  const ask = newestOnly(
    (/** @type {Route} */ route) => {
      say("");
      update({ briefing: route });
      if (framed !== state.route && !state.isDrawing)
        update({ destination: { bounds: boundsOf(trackOf(route)) } });
      framed = state.route;
    },
    (error) => {
      asked = "";
      update({ briefing: null });
      say(explain(error), true);
    },
  );
  const askSoon = debounced(() => {
    const { route, frame, altitude, corridor } = state;
    if (!frame || waypointsOf(route ?? "").length < 2) return;
    ask(
      getJson("route/", { path: route, scene: frame.address, altitude_ft: altitude, corridor_nm: corridor }),
    );
  }, SETTLE_MS);

  watch(["route", "frame", "altitude", "corridor", "pilotReports"], () => {
    const { route, frame, altitude, corridor, pilotReports } = state;
    const question = JSON.stringify([
      route,
      frame?.address,
      frame?.stale,
      altitude,
      corridor,
      pilotReports?.map(({ id }) => id),
    ]);
    if (question === asked) return;
    asked = question;
    ask(null);
    if (waypointsOf(route ?? "").length < 2) {
      update({ briefing: null });
      return say(HELP);
    }
    briefing.ariaBusy = "true";
    if (!state.briefing && !byId("route-message").matches(".failed")) say("Loading…");
    askSoon();
  });
}

/** A new image leaves the table where its reader put it. @param {Route} route */
const framing = ({ waypoints, altitude_ft }) => JSON.stringify([waypoints, altitude_ft]);
let scrolledFor = "";

/** Over mountains the first rows are all terrain. @param {HTMLElement} table */
function scrollToIcing(table) {
  const row = table.querySelector(".chosen") ?? table.querySelector(".ices");
  const first = table.querySelector("tbody tr");
  const above = row?.previousElementSibling;
  const top = above && first ? above.getBoundingClientRect().top - first.getBoundingClientRect().top : 0;
  table.parentElement?.scrollTo({ top });
}

/** @param {Route} route */
function layOut(route) {
  const { waypoints, distance_nm, scene } = route;
  const via = waypoints.slice(1, -1).map(({ name }) => name);
  fill(
    byId("route-title"),
    `${waypoints[0].name} to ${waypoints[waypoints.length - 1].name}`,
    via.length > 0 && html("span", { class: "via" }, ` via ${via.join(" ")}`),
  );
  const image = scene.time ? dayAndTime(scene.time) : "no image";
  fill(byId("route-facts"), `${whole(distance_nm)} NM · ${image}`);
  fill(byId("cross-section-key"), crossSectionKey(route));
  fill(byId("route-verdict"), verdict(route));
  fill(byId("route-warnings"), ...route.warnings.map((warning) => html("li", {}, warning)));
  const table = byId("route-table");
  const hadFocus = table.contains(document.activeElement);
  fill(table, altitudeTable(route));
  if (hadFocus) /** @type {HTMLElement | null} */ (table.querySelector(".chosen button"))?.focus();
  fill(byId("route-reports"), ...reportList(route));
  if (!hadFocus && framing(route) !== scrolledFor) scrollToIcing(table);
  scrolledFor = framing(route);
}

export function startRouteBriefing() {
  followRoute();
  const drawSection = chartHolder(byId("cross-section"));
  const paper = matchMedia("print");
  const redraw = (isPrinting = paper.matches) => {
    const route = state.briefing;
    if (!route) return;
    drawSection((width, height) =>
      isPrinting ? crossSection(route, ...PRINTED_SIZE_PX) : crossSection(route, width, height),
    );
  };
  addEventListener("beforeprint", () => redraw(true));
  addEventListener("afterprint", () => redraw(false));
  watch(["briefing"], () => {
    briefing.hidden = !state.briefing;
    briefing.ariaBusy = "false";
    if (state.briefing) layOut(state.briefing);
    redraw();
  });
}
