// The outlook above one point: ice by altitude, with the air's temperature beside it.
import { box, chart, line, linear, pathThrough, roundTicks, text, valueAxis } from "../shared/chart.js";
import { svg } from "../shared/dom.js";
import { feet, feetRange, thousands, whole } from "../shared/format.js";
import { heightScale } from "./column-chart.js";
import { gradeOf, gradePaint, gradeWords, hasIce } from "./outlook-words.js";
import { MAX_ALTITUDE_FT } from "./view.js";

const [WIDTH, HEIGHT, TOP, BOTTOM] = [316, 190, 18, 172];
const [ICE_LEFT, ICE_RIGHT, AIR_LEFT, AIR_RIGHT] = [28, 164, 176, 308];
const [COLDEST_C, WARMEST_C] = [-45, 25];
const LOWEST_CEILING_FT = 20_000;
const CEILING_STEP_FT = 5000;
/** So that the least chance of ice still shows. */
const SHORTEST_BAR = 0.12;

/** Each level stands for the air within half a step of it. @param {ProfileLevel[]} profile */
function slabs(profile) {
  const halfFt = profile.length > 1 ? (profile[1].altitude_ft - profile[0].altitude_ft) / 2 : 0;
  return profile
    .filter(({ altitude_ft }) => altitude_ft <= MAX_ALTITUDE_FT)
    .map((level) => ({
      level,
      baseFt: Math.max(0, level.altitude_ft - halfFt),
      topFt: Math.min(MAX_ALTITUDE_FT, level.altitude_ft + halfFt),
    }));
}

/** Stretches of one grade, from the bottom up. @param {ProfileLevel[]} profile */
export function profileRuns(profile) {
  /** @type {(ReturnType<typeof slabs>[number] & {paint: string})[]} */
  const runs = [];
  for (const slab of slabs(profile)) {
    const last = runs.at(-1);
    if (last && gradeOf(last.level) === gradeOf(slab.level)) last.topFt = slab.topFt;
    else runs.push({ ...slab, paint: gradePaint(slab.level) });
  }
  return runs;
}

/** @param {IcingAnswer} answer @param {import("../shared/chart.js").Scale} y @param {number} ceiling */
function temperature({ profile, freezing_levels_ft, ground_ft }, y, ceiling) {
  const scale = linear(COLDEST_C, WARMEST_C, AIR_LEFT, AIR_RIGHT);
  const x = (/** @type {number} */ celsius) => scale(Math.min(WARMEST_C, Math.max(COLDEST_C, celsius)));
  const points = profile
    .filter(({ altitude_ft }) => altitude_ft <= ceiling)
    .map(({ altitude_ft, temperature_c }) =>
      temperature_c === null ? null : /** @type {[number, number]} */ ([x(temperature_c), y(altitude_ft)]),
    );
  if (!points.some(Boolean)) return [text((AIR_LEFT + AIR_RIGHT) / 2, (TOP + BOTTOM) / 2, "Not known")];
  return [
    ...[-40, -20, 0, 20].flatMap((celsius) => [
      line(x(celsius), TOP, x(celsius), BOTTOM, celsius ? "grid-line" : "zero-line"),
      text(x(celsius), BOTTOM + 10, `${whole(celsius)}°`),
    ]),
    box(AIR_LEFT, y(ground_ft), AIR_RIGHT, BOTTOM, {
      fill: gradePaint({ status: "below_ground", severity: null }),
    }),
    svg("path", { d: pathThrough(points), class: "temperature-line" }),
    ...(freezing_levels_ft ?? []).map((level) => line(ICE_LEFT, y(level), x(0), y(level), "freezing-line")),
  ];
}

/** @param {IcingAnswer} answer */
export function outlookChart(answer) {
  const { profile, altitude_ft } = answer;
  const highest =
    Math.max(altitude_ft ?? 0, ...profile.filter(hasIce).map((level) => level.altitude_ft)) + 1000;
  const ceiling = Math.min(
    MAX_ALTITUDE_FT,
    Math.max(LOWEST_CEILING_FT, CEILING_STEP_FT * Math.ceil(highest / CEILING_STEP_FT)),
  );
  const y = heightScale(ceiling, BOTTOM, TOP);
  const x = linear(0, 1, ICE_LEFT, ICE_RIGHT);
  const bars = slabs(profile).map(({ level, baseFt, topFt }) => {
    const share = hasIce(level) ? Math.max(SHORTEST_BAR, level.chance ?? 1) : Number(level.status !== "ok");
    return (
      share > 0 && box(ICE_LEFT, y(topFt), x(share), y(baseFt), { fill: gradePaint(level), class: "blocks" })
    );
  });
  const words = profileRuns(profile).map(
    ({ level, baseFt, topFt }) => `${feetRange(baseFt, topFt)}: ${gradeWords(level)}.`,
  );
  const isMarked = altitude_ft !== null && altitude_ft <= ceiling;
  return chart(
    WIDTH,
    HEIGHT,
    `The air above this point. ${words.join(" ")}`,
    text(ICE_LEFT, 6, "Chance of ice", "start"),
    text(AIR_LEFT, 6, "Temperature, °C", "start"),
    box(ICE_LEFT, TOP, ICE_RIGHT, BOTTOM, { class: "chart-ground" }),
    box(AIR_LEFT, TOP, AIR_RIGHT, BOTTOM, { class: "sky" }),
    ...valueAxis(roundTicks(ceiling, 6), y, ICE_LEFT, AIR_RIGHT, thousands),
    ...bars,
    text(ICE_LEFT, BOTTOM + 10, "0", "start"),
    text(x(0.5), BOTTOM + 10, "50"),
    text(ICE_RIGHT, BOTTOM + 10, "100%", "end"),
    ...temperature(answer, y, ceiling),
    isMarked && line(ICE_LEFT, y(altitude_ft), ICE_RIGHT, y(altitude_ft), "line-halo"),
    isMarked && line(ICE_LEFT, y(altitude_ft), AIR_RIGHT, y(altitude_ft), "flight-line"),
    isMarked &&
      text(
        AIR_RIGHT,
        y(altitude_ft) + (altitude_ft > ceiling * 0.9 ? 9 : -8),
        feet(altitude_ft),
        "end",
        "strong haloed",
      ),
  );
}
