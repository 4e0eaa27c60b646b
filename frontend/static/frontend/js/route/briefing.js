// Lays the briefing out, the verdict first.
import { state, update, watch } from "../map/state.js";
import { chartHolder } from "../shared/chart.js";
import { button, byId, fill, html, notice } from "../shared/dom.js";
import { day, dayAndTime, feet, whole, zuluAndLocal } from "../shared/format.js";
import { boundsOf } from "../shared/geography.js";
import { followFlight, isCruiseAssumed } from "./asking.js";
import { crossSection, crossSectionKey } from "./cross-section.js";
import { shortName, trackOf } from "./line.js";
import { followPlans } from "./plans.js";
import { startSharing } from "./sharing.js";
import {
  advisoryList,
  endItems,
  flightFacts,
  minuteFigures,
  reportList,
  routeAsRead,
  waysOut,
} from "./statements.js";

/** The size of the cross-section on paper, whatever the screen's. */
const PRINTED_SIZE_PX = /** @type {const} */ ([700, 210]);
/** The form gives way unless this much of the cross-section shows under it. */
const GLIMPSE_PX = 150;
const READING_HINT = "Point at the chart to read it.";
const VERDICTS = { icing: "Icing", incomplete: "Not known", no_icing_expected: "" };

/** @param {Flight} flight */
function cautions({ known_at, inputs_are_gone, altitude_ft }) {
  const afresh = button(
    { class: "link-button" },
    () => update({ knownAt: null }),
    "Use all that is known now",
  );
  const pinned = inputs_are_gone
    ? "Its inputs are gone or have changed, so this is not what was shown then."
    : "";
  return [
    known_at &&
      notice(
        inputs_are_gone ? "danger" : "caution",
        `Pinned to what was known at ${dayAndTime(known_at)}. ${pinned} `,
        afresh,
      ),
    isCruiseAssumed() &&
      notice("caution", `No cruise altitude was given, so ${feet(altitude_ft)} is assumed.`),
  ];
}

/** @param {Flight} flight */
function layOut(flight) {
  const { waypoints, distance_nm, altitude_ft, departure, verdict, summary } = flight;
  const [from, to] = [0, waypoints.length - 1].map((i) => shortName(waypoints[i], i));
  fill(
    byId("route-title"),
    `${from} to ${to} `,
    html(
      "span",
      {},
      `${whole(distance_nm)} NM · ${feet(altitude_ft)} · ${day(departure)} ${zuluAndLocal(departure)}`,
    ),
  );
  const word = VERDICTS[verdict];
  fill(byId("route-verdict"), word && html("strong", {}, word), ` ${summary}`).dataset.verdict = verdict;
  fill(byId("route-cautions"), ...cautions(flight));
  fill(byId("route-minutes"), ...minuteFigures(flight));
  fill(byId("cross-section-key"), ...crossSectionKey(flight));
  fill(byId("cross-section-reading"), READING_HINT);
  fill(byId("route-warnings"), ...flight.warnings.map((warning) => html("li", {}, `${warning} `)));
  fill(byId("route-way-out"), ...waysOut(flight));
  fill(byId("route-ends"), ...endItems(flight));
  fill(byId("route-reports"), ...reportList(flight));
  fill(byId("route-advisories"), ...advisoryList(flight));
  fill(byId("route-understood"), ...routeAsRead(flight));
  fill(byId("route-facts"), flightFacts(flight));
}

/** A new route is fitted on the map, unless a link came with its own view. */
function followWithCamera() {
  let framed = state.camera ? state.route : null;
  watch(["briefing"], () => {
    const { briefing, route, isDrawing } = state;
    if (!briefing || framed === route) return;
    framed = route;
    if (!isDrawing) update({ destination: { bounds: boundsOf(trackOf(briefing)) } });
  });
}

/** On a small screen, the verdict takes the form's place once the keyboard is done with. */
function showVerdictOnBrief() {
  const [panel, heading] = [byId("route"), byId("route-heading")];
  let isWanted = true;
  byId("route-form").addEventListener("submit", () => {
    isWanted = true;
    if (matchMedia("(pointer: coarse)").matches && document.activeElement instanceof HTMLInputElement)
      document.activeElement.blur();
  });
  watch(["briefing"], () => {
    const isCut = () =>
      byId("cross-section").getBoundingClientRect().top + GLIMPSE_PX > panel.getBoundingClientRect().bottom;
    if (!state.briefing || state.isDrawing) return;
    if (isWanted && isCut()) heading.scrollIntoView();
    isWanted = false;
  });
}

export function startRouteBriefing() {
  const drawSection = chartHolder(byId("cross-section"));
  const paper = matchMedia("print");
  const onReading = (/** @type {string} */ words) => void fill(byId("cross-section-reading"), words);
  const redraw = (isPrinting = paper.matches) => {
    const flight = state.briefing;
    if (!flight) return;
    drawSection((width, height) =>
      isPrinting
        ? crossSection(flight, ...PRINTED_SIZE_PX, onReading)
        : crossSection(flight, width, height, onReading),
    );
  };
  addEventListener("beforeprint", () => redraw(true));
  addEventListener("afterprint", () => redraw(false));
  // The colours come with the layers.
  watch(["briefing", "layers"], () => {
    byId("route-briefing").hidden = !state.briefing;
    if (state.briefing) layOut(state.briefing);
    redraw();
  });
  const fold = byId("route-fold");
  fold.addEventListener("click", () => {
    fold.ariaPressed = String(fold.ariaPressed !== "true");
  });
  followWithCamera();
  showVerdictOnBrief();
  followPlans();
  startSharing();
  followFlight();
}
