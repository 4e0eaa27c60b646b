// The column above a point, in pilots' words.
import { facts, html, notice } from "../shared/dom.js";
import { capitalised, dayAndTime, feet, inPilotUnits, pilotUnit, position } from "../shared/format.js";
import { classOf, swatch } from "../shared/legend.js";
import { columnChart } from "./column-chart.js";
import { reportRow } from "./report-details.js";
import { layerNamed, state } from "./state.js";
import { threatPaint } from "./threat.js";

const NEARBY_M = 50 * 1852;
const MAX_NEARBY_REPORTS = 5;

/** @param {Layer} layer @param {PointAnswer["values"]} values */
function valueText(layer, values) {
  const value = values[layer.name];
  if (typeof value !== "number" || layer.kind === "image") return null;
  if (layer.kind === "continuous") return `${inPilotUnits(layer, value)} ${pilotUnit(layer)}`.trim();
  if (layer.kind === "classes") return classOf(layer, value)?.label ?? String(value);
  const raised = layer.legend.classes.filter((flag) => (flag.value ?? 0) & value);
  return raised.map(({ label }) => label).join(", ") || "None";
}

/** @param {LonLat} point */
function nearbyReports(point) {
  const here = new maplibregl.LngLat(...point);
  const nearby = (state.pilotReports ?? [])
    .map((report) => ({ report, metres: here.distanceTo(new maplibregl.LngLat(report.lon, report.lat)) }))
    .filter(({ metres }) => metres <= NEARBY_M)
    .sort((a, b) => a.metres - b.metres)
    .slice(0, MAX_NEARBY_REPORTS);
  const rows = nearby.map(({ report }) => html("li", {}, reportRow(report)));
  return (
    rows.length > 0 && html("div", {}, html("h3", {}, "Pilot reports within 50 NM"), html("ul", {}, ...rows))
  );
}

/** @param {Column} column */
function heights({ top_ft, base_ft, freezing_level_ft: freezing, terrain_ft, confidence }) {
  const isFrozenGround = freezing !== null && terrain_ft !== null && freezing <= terrain_ft + 100;
  return facts([
    ["Icing top", top_ft !== null && feet(top_ft)],
    ["Icing base", base_ft !== null && feet(base_ft)],
    ["Freezing level", freezing === null ? "Not known" : isFrozenGround ? "Surface" : feet(freezing)],
    ["Terrain", terrain_ft !== null && feet(terrain_ft)],
    ["Confidence", confidence && capitalised(confidence)],
  ]);
}

/** @param {PointAnswer} answer @param {LonLat} point */
export function describePoint({ column, image, values, altitude_ft }, point) {
  const layer = layerNamed(state.layer);
  const isOtherLayer = layer && !layer.takes_altitude && layer.kind !== "image";
  const reasons = [
    column.source &&
      !column.why_unknown &&
      `From ${column.source.charAt(0).toLowerCase()}${column.source.slice(1)}.`,
    ...column.confidence_reasons,
  ];
  return [
    html("p", { class: "headline" }, swatch(threatPaint(column.threat)), column.headline),
    column.why_unknown && html("p", {}, column.why_unknown),
    column.at_altitude && html("p", {}, html("strong", {}, column.at_altitude)),
    column.large_drops && notice("caution", "Large drops at cloud top: a hint of freezing drizzle."),
    image && isOtherLayer && facts([[layer.title, valueText(layer, values) ?? "No value"]]),
    image && html("div", { class: "column-view" }, columnChart(column, altitude_ft), heights(column)),
    reasons.some(Boolean) &&
      html("ul", { class: "reasons" }, ...reasons.map((why) => why && html("li", {}, why))),
    nearbyReports(point),
    image &&
      html(
        "details",
        {},
        html("summary", {}, "Every layer here"),
        facts(state.layers.map((each) => [each.title, valueText(each, values)])),
      ),
    image &&
      html(
        "p",
        { class: "source-line" },
        `${image.platform}, ${dayAndTime(image.time)}. Heights MSL.`,
        state.place && ` ${position(point)}`,
      ),
  ];
}
