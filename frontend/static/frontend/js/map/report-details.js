// A pilot report, and what the satellite said there.
import { button, byId, facts, html, notice } from "../shared/dom.js";
import { counted, day, feet, feetRange, whole, zulu, zuluAndLocal } from "../shared/format.js";
import { SYMBOLS, symbolName, symbolSvg, UNSTATED, worstFirst } from "../shared/symbols.js";
import { spanOf } from "./report-heights.js";
import { state, update } from "./state.js";

const METRES_PER_NM = 1852;
const [SAME_PLACE_NM, NEARBY_NM] = [2, 50];
const VERDICTS = { icing: "Icing", no_icing: "No icing", unknown: "Unknown" };
const INTENSITY_WORDS = { light: "Light icing", moderate_or_greater: "Moderate or greater icing" };

/** @param {PilotReport} report */
function headline(report) {
  const { words } = SYMBOLS[symbolName(report)];
  if (!report.intensity || report.intensity === "NEG") return words;
  const type = report.icing.find(({ intensity }) => intensity === report.intensity)?.type;
  return [words, type?.toLowerCase(), "icing"].filter(Boolean).join(" ");
}

/** @param {{base_ft: number | null, top_ft: number | null}} layer */
function extent({ base_ft, top_ft }) {
  if (base_ft === null) return top_ft !== null && `Below ${feet(top_ft)}`;
  if (top_ft === null) return `Above ${feet(base_ft)}`;
  return base_ft === top_ft ? feet(top_ft) : feetRange(base_ft, top_ft);
}

/** Where the ice was, which need not be where the aircraft was. @param {PilotReport} report */
function heightWords(report) {
  const span = spanOf(report);
  return span ? extent(span) : "altitude not given";
}

/** @param {PilotReport["satellite"]} satellite */
function satelliteFacts(satellite) {
  const seen = satellite?.blended_threat;
  if (!satellite || !seen)
    return html("p", { class: "muted" }, "No image was near enough in time and place to compare.");
  return facts([
    [
      "In the column",
      seen.verdict === "icing" && seen.intensity ? INTENSITY_WORDS[seen.intensity] : VERDICTS[seen.verdict],
    ],
    ["Icing layer", extent(seen)],
    ["At the reported altitude", seen.verdict_at_altitude && VERDICTS[seen.verdict_at_altitude]],
    ["Time apart", `${whole(Math.abs(satellite.minutes_apart))} min`],
  ]);
}

/** @param {number} id */
export function openReport(id) {
  update({ report: id, point: null, place: null });
  byId("inspector").focus();
}

/** One line that opens the report. @param {PilotReport} report @param {import("../shared/dom.js").Child[]} more */
export function reportRow(report, ...more) {
  const words = [headline(report), heightWords(report), report.time && zulu(report.time)];
  return button(
    { class: "report-row", "aria-current": report.id === state.report && "true" },
    () => openReport(report.id),
    symbolSvg(symbolName(report)),
    html("span", {}, words.filter(Boolean).join(" · "), ...more),
  );
}

/** @param {PilotReport[]} reports */
export const reportList = (reports) =>
  html("ul", {}, ...worstFirst(reports).map((report) => html("li", {}, reportRow(report))));

/** @param {LonLat} place @param {number} reachNm */
export function reportsNear(place, reachNm) {
  const here = new maplibregl.LngLat(...place);
  return (state.pilotReports ?? []).filter(
    ({ lon, lat }) => here.distanceTo(new maplibregl.LngLat(lon, lat)) <= reachNm * METRES_PER_NM,
  );
}

/** @param {LonLat} point */
export function nearbyReports(point) {
  const reports = reportsNear(point, NEARBY_NM);
  return (
    reports.length > 0 &&
    html("div", {}, html("h3", {}, `Pilot reports within ${NEARBY_NM} NM`), reportList(reports))
  );
}

/** Those under the same mark or, from a link, at the same place. @param {PilotReport} report */
function companions(report) {
  const { reportsHere, pilotReports } = state;
  const reports = reportsHere.includes(report.id)
    ? (pilotReports ?? []).filter(({ id }) => reportsHere.includes(id))
    : report.lat === null
      ? []
      : reportsNear([report.lon, report.lat], SAME_PLACE_NM);
  return (
    reports.some(({ id }) => id !== report.id) &&
    html(
      "div",
      { class: "companions" },
      html("h3", {}, `${counted(reports.length, "report")} here`),
      reportList(reports),
    )
  );
}

/** Each with its own intensity, so that a clear layer is never read as ice. @param {PilotReport} report */
const layerFacts = ({ icing }) =>
  icing.map((layer) => /** @type {const} */ ([SYMBOLS[layer.intensity ?? UNSTATED].words, extent(layer)]));

/** @param {PilotReport} report */
export function describeReport(report) {
  return [
    companions(report),
    html("p", { class: "headline" }, symbolSvg(symbolName(report), 32), headline(report)),
    report.urgent && notice("danger", "Urgent report"),
    html("p", { class: "raw-report" }, report.raw),
    facts([
      ["Time", report.time && `${day(report.time)} ${zuluAndLocal(report.time)}`],
      ...layerFacts(report),
      ["Aircraft's altitude", report.altitude_ft === null ? "Not given" : feet(report.altitude_ft)],
      ["Aircraft", report.aircraft],
      ["Temperature", report.temperature_c !== null && `${whole(report.temperature_c)}°C`],
    ]),
    html("div", {}, html("h3", {}, "What the satellite said"), satelliteFacts(report.satellite)),
  ];
}
