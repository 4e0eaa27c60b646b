// The card that describes the chosen point or pilot report.
import { explain, getJson, newestOnly } from "../shared/api.js";
import { byId, fill, html, notice } from "../shared/dom.js";
import { position } from "../shared/format.js";
import { debounced } from "../shared/timing.js";
import { describePoint } from "./point-details.js";
import { describeReport } from "./report-details.js";
import { state, update, watch } from "./state.js";

const SETTLE_MS = 80;

const card = byId("inspector");
const body = byId("inspector-body");

export const closeInspector = () => update({ point: null, place: null, report: null });

/** @param {import("../shared/dom.js").Child[]} parts */
function show(parts) {
  const wasOpen = body.querySelector("details")?.open ?? false;
  fill(body, ...parts).ariaBusy = "false";
  body.querySelector("details")?.toggleAttribute("open", wasOpen);
}

/** @returns {Promise<import("../shared/dom.js").Child[]> | null} */
function describe() {
  const { point, report, frame, altitude } = state;
  if (report) {
    const known = [...(state.pilotReports ?? []), ...(state.briefing?.reports ?? [])].find(
      ({ id }) => id === report,
    );
    return Promise.resolve(known ?? getJson(`pireps/${report}/`)).then(describeReport);
  }
  if (!point || !frame) return null;
  const query = { lat: point[1], lon: point[0], scene: frame.address, altitude_ft: altitude };
  return getJson("point/", query).then((answer) => describePoint(answer, point));
}

export function startInspector() {
  let asked = "";
  let subject = "";
  const ask = newestOnly(show, (error) => {
    asked = "";
    show([notice("danger", `No details. ${explain(error)}`)]);
  });
  const askSoon = debounced(() => ask(describe()), SETTLE_MS);

  watch(["point", "report", "frame", "altitude", "layer", "pilotReports"], () => {
    const { point, place, report, frame, altitude, layer, pilotReports } = state;
    const reports = pilotReports?.map(({ id, satellite }) => [id, satellite]);
    const question = JSON.stringify([point, report, frame?.address, frame?.stale, altitude, layer, reports]);
    if (question === asked) return;
    asked = question;
    if (!point && !report && card.contains(document.activeElement)) {
      document.querySelector("canvas")?.focus({ preventScroll: true });
    }
    card.hidden = !point && !report;
    byId("inspector-title").textContent = report ? "Pilot report" : (place ?? (point ? position(point) : ""));
    // Another place's weather must never stand under this place's name.
    if (subject !== `${point} ${report}`) fill(body, html("p", { class: "muted" }, "Loading…"));
    subject = `${point} ${report}`;
    body.ariaBusy = "true";
    ask(null);
    askSoon();
  });
  byId("inspector-close").addEventListener("click", closeInspector);
}
