// A pilot report, and what the satellite said there.
import { button, byId, facts, html, notice } from "../shared/dom.js";
import { dayAndTime, feet, feetRange, whole, zulu } from "../shared/format.js";
import { SYMBOLS, symbolName, symbolSvg } from "../shared/symbols.js";
import { update } from "./state.js";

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
    ["At the aircraft's altitude", seen.verdict_at_altitude && VERDICTS[seen.verdict_at_altitude]],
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
  const words = [
    headline(report),
    report.altitude_ft !== null && feet(report.altitude_ft),
    zulu(report.time),
  ];
  return button(
    { class: "report-row" },
    () => openReport(report.id),
    symbolSvg(symbolName(report)),
    html("span", {}, words.filter(Boolean).join(" · "), ...more),
  );
}

/** @param {PilotReport} report */
export function describeReport(report) {
  return [
    html("p", { class: "headline" }, symbolSvg(symbolName(report), 32), headline(report)),
    report.urgent && notice("danger", "Urgent report"),
    html("p", { class: "raw-report" }, report.raw),
    facts([
      ["Time", report.time && dayAndTime(report.time)],
      ["Altitude", report.altitude_ft === null ? "Not given" : feet(report.altitude_ft)],
      ["Reported layer", report.icing.map(extent).filter(Boolean).join(", ")],
      ["Aircraft", report.aircraft],
      ["Temperature", report.temperature_c !== null && `${whole(report.temperature_c)}°C`],
    ]),
    html("div", {}, html("h3", {}, "What the satellite said"), satelliteFacts(report.satellite)),
  ];
}
