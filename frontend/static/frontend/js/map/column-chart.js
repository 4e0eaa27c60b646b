// A side view of the column above one point.
import { box, chart, line, linear, roundTicks, text, valueAxis } from "../shared/chart.js";
import { thousands } from "../shared/format.js";
import { isIcing, Threat, threatPaint } from "./threat.js";
import { MAX_ALTITUDE_FT } from "./view.js";

const [WIDTH, HEIGHT, LEFT, RIGHT, MARGIN] = [122, 156, 26, 96, 6];
const LOWEST_CEILING_FT = 15_000;
const CEILING_STEP_FT = 5000;

/** A chart's top: above all icing, the terrain and the chosen altitude. @param {Profile[]} profiles @param {number | null} altitude */
export function ceilingFt(profiles, altitude) {
  const tops = profiles.flatMap(({ bands, clouds, terrain_ft }) => [
    terrain_ft ?? 0,
    ...bands.filter(({ threat }) => isIcing(threat)).map(({ top_ft }) => top_ft),
    ...clouds.map(({ top_ft }) => Math.min(top_ft, MAX_ALTITUDE_FT - 1000)),
  ]);
  const highest = Math.max(LOWEST_CEILING_FT - 1000, altitude ?? 0, ...tops) + 1000;
  return Math.min(MAX_ALTITUDE_FT, Math.ceil(highest / CEILING_STEP_FT) * CEILING_STEP_FT);
}

/**
 * Cloud, with the threat over it, as rectangles.
 * @param {Profile} profile @param {number} left @param {number} right @param {import("../shared/chart.js").Scale} y
 */
export function profileBoxes({ clouds, bands }, left, right, y) {
  return [
    ...clouds.map(({ base_ft, top_ft }) => box(left, y(top_ft), right, y(base_ft), { class: "cloud" })),
    ...bands
      .filter(({ threat }) => threat !== Threat.NO_ICING)
      .map(({ base_ft, top_ft, threat }) =>
        box(left, y(top_ft), right, y(base_ft), { fill: threatPaint(threat), "data-threat": threat }),
      ),
  ];
}

/** Heights beyond the chart stay on its edge. @param {number} ceiling @param {number} bottomPx @param {number} topPx */
export function heightScale(ceiling, bottomPx, topPx) {
  const scale = linear(0, ceiling, bottomPx, topPx);
  return (/** @type {number} */ heightFt) => scale(Math.min(ceiling, Math.max(0, heightFt)));
}

/** @param {Column} column @param {number | null} altitude */
export function columnChart(column, altitude) {
  const ceiling = ceilingFt([column], altitude);
  const y = heightScale(ceiling, HEIGHT - MARGIN, MARGIN);
  const freezing = column.freezing_level_ft;
  return chart(
    WIDTH,
    HEIGHT,
    "Side view of the cloud and icing above this point",
    box(LEFT, y(ceiling), RIGHT, y(0), { class: "sky" }),
    ...profileBoxes(column, LEFT, RIGHT, y),
    box(LEFT, y(column.terrain_ft ?? 0), RIGHT, y(0), { class: "terrain" }),
    ...valueAxis(roundTicks(ceiling, 6), y, LEFT, RIGHT, thousands),
    ...(freezing === null
      ? []
      : [
          line(LEFT, y(freezing), RIGHT, y(freezing), "freezing-line"),
          text(RIGHT + 4, y(freezing), "0°C", "start"),
        ]),
    altitude !== null && line(LEFT, y(altitude), RIGHT, y(altitude), "flight-line"),
  );
}
