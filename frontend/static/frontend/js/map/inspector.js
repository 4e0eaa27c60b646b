// The card that describes the chosen point or pilot report.
import { explain, getJson, newestOnly } from "../shared/api.js";
import { byId, fill, html, notice } from "../shared/dom.js";
import { position, zuluAndLocal } from "../shared/format.js";
import { debounced } from "../shared/timing.js";
import { advisoriesAt } from "./advisory-list.js";
import { describeOutlook } from "./outlook-details.js";
import { describePoint } from "./point-details.js";
import { describeReport } from "./report-details.js";
import { layerNamed, state, update, watch } from "./state.js";
import { BASIS_WORDS } from "./timeline.js";

/** @typedef {{parts: import("../shared/dom.js").Child[], profile?: ProfileLevel[], report?: PilotReport}} Details */

const SETTLE_MS = 80;

const card = byId("inspector");
const body = byId("inspector-body");

export const closeInspector = () => update({ point: null, place: null, report: null });

/** @param {Details} details */
function show({ parts, profile, report }) {
  const wasOpen = body.querySelector("details")?.open ?? false;
  fill(body, ...parts).ariaBusy = "false";
  body.querySelector("details")?.toggleAttribute("open", wasOpen);
  update({ profile: profile ?? null, openedReport: report ?? null });
}

/** Inside the body, so that old words never stand under a new time. @param {string | number} time @param {string | false | null} basis */
const validity = (time, basis) =>
  html("p", { class: "validity" }, zuluAndLocal(time), basis && ` · ${basis}`);

/** @returns {Promise<Details | null>} */
async function describe() {
  const { point, moment, altitude, knownAt } = state;
  if (state.report) {
    const known = state.pilotReports?.find(({ id }) => id === state.report);
    const report = known ?? (await getJson(`pireps/${state.report}/`));
    return { parts: describeReport(report), report };
  }
  if (!point || !moment) return null;
  const place = { lat: point[1], lon: point[0], altitude_ft: altitude };
  const when = { time: moment.time, known_at: knownAt };
  const advisories = advisoriesAt({ ...place, ...when });
  if (!layerNamed(state.layer)?.outlook) {
    /** @type {PointAnswer} */
    const answer = await getJson("point/", { ...place, scene: moment.frame.address });
    const label = validity(answer.image?.time ?? moment.ms, "The satellite alone");
    return { parts: [label, ...describePoint(answer, point, await advisories)] };
  }
  /** @type {IcingAnswer} */
  const answer = await getJson("icing/", { ...place, ...when });
  const label = validity(answer.time, answer.basis && BASIS_WORDS[answer.basis]);
  return { parts: [label, ...describeOutlook(answer, point, await advisories)], profile: answer.profile };
}

export function startInspector() {
  let asked = "";
  let subject = "";
  const ask = newestOnly(
    (/** @type {Details | null} */ details) => details && show(details),
    (error) => {
      asked = "";
      show({ parts: [notice("danger", `No details. ${explain(error)}`)] });
    },
  );
  const askSoon = debounced(() => ask(describe()), SETTLE_MS);

  watch(["point", "report", "reportsHere", "moment", "altitude", "layer", "pilotReports"], () => {
    const { point, place, report, reportsHere, moment, altitude, layer, pilotReports, outlook, knownAt } =
      state;
    const reports = pilotReports?.map(({ id, satellite }) => [id, satellite]);
    const inputs = [moment?.time, moment?.frame.address, moment?.frame.stale, outlook?.version, knownAt];
    const question = JSON.stringify([point, report, reportsHere, inputs, altitude, layer, reports]);
    if (question === asked) return;
    asked = question;
    if (!point && !report && card.contains(document.activeElement)) {
      document.querySelector("canvas")?.focus({ preventScroll: true });
    }
    card.hidden = !point && !report;
    byId("inspector-title").textContent = report ? "Pilot report" : (place ?? (point ? position(point) : ""));
    // Another place's weather must never stand under this place's name.
    if (subject !== `${point} ${report}`) {
      fill(body, html("p", { class: "muted" }, "Loading…"));
      update({ profile: null });
    }
    subject = `${point} ${report}`;
    body.ariaBusy = "true";
    ask(null);
    askSoon();
  });
  byId("inspector-close").addEventListener("click", closeInspector);
}
