// What the satellite's own layers say of a point, in pilots' words.
import { facts, html, notice } from "../shared/dom.js";
import {
  capitalised,
  dayAndTime,
  FEET_PER_METRE,
  feet,
  inPilotUnits,
  pilotUnit,
  position,
} from "../shared/format.js";
import { classOf, GRID } from "../shared/legend.js";
import { columnChart } from "./column-chart.js";
import { headline } from "./headline.js";
import { nearbyReports } from "./report-details.js";
import { layerNamed, state } from "./state.js";
import { threatClass, threatPaint } from "./threat.js";

/** @param {Layer} layer @param {PointAnswer["values"]} values */
function valueText(layer, values) {
  const value = values[layer.name];
  if (typeof value !== "number" || layer.kind === "image") return null;
  if (layer.kind === "continuous") return `${inPilotUnits(layer, value)} ${pilotUnit(layer)}`.trim();
  if (layer.kind === "classes") return classOf(layer, value)?.label ?? String(value);
  const raised = layer.legend.classes.filter((flag) => (flag.value ?? 0) & value);
  return raised.map(({ label }) => label).join(", ") || "None";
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

/** For the chosen altitude, if there is one. @param {PointAnswer} answer */
function verdict({ column, values, altitude_ft, threat_at_altitude: threat }) {
  if (altitude_ft === null || threat === null) {
    return [
      headline(threatPaint(column.threat), column.headline, null),
      column.why_unknown && html("p", {}, column.why_unknown),
    ];
  }
  const isBelowGround = threat < 0 && altitude_ft < Number(values.terrain_height ?? 0) * FEET_PER_METRE;
  const words = threatClass(threat)?.label ?? "No data";
  return [
    isBelowGround
      ? headline(GRID, "Below ground", altitude_ft)
      : headline(threatPaint(threat), words, altitude_ft),
    column.threat >= 0 && html("p", {}, `Worst at any altitude: ${column.headline.toLowerCase()}.`),
    column.why_unknown && html("p", {}, column.why_unknown),
  ];
}

/** @param {PointAnswer} answer @param {LonLat} point @param {import("./advisory-list.js").AdvisoryParts} advisories */
export function describePoint(answer, point, advisories) {
  const { column, image, values, altitude_ft } = answer;
  const layer = layerNamed(state.layer);
  const isOtherLayer = layer && !layer.takes_altitude && layer.kind !== "image";
  const reasons = [
    column.source &&
      !column.why_unknown &&
      `From ${column.source.charAt(0).toLowerCase()}${column.source.slice(1)}.`,
    ...column.confidence_reasons,
    image?.thinned && "This image has been thinned: its cloud is not drawn, and most layers are not kept.",
  ];
  return [
    ...verdict(answer),
    advisories.warning,
    column.large_drops && notice("caution", "Large drops at cloud top: a hint of freezing drizzle."),
    image &&
      isOtherLayer &&
      facts([
        [
          layer.title,
          image.layers_not_kept.includes(layer.name) ? "Not kept" : (valueText(layer, values) ?? "No value"),
        ],
      ]),
    image && html("div", { class: "column-view" }, columnChart(column, altitude_ft), heights(column)),
    reasons.some(Boolean) &&
      html("ul", { class: "reasons" }, ...reasons.map((why) => why && html("li", {}, why))),
    advisories.list,
    nearbyReports(point),
    image &&
      html(
        "details",
        {},
        html("summary", {}, "Every layer here"),
        facts(
          state.layers.filter((each) => !each.outlook).map((each) => [each.title, valueText(each, values)]),
        ),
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
