// What the outlook says of a point: one headline, the column, and each source's own word.
import { facts, html, notice } from "../shared/dom.js";
import { duration, feet, feetRange, percent, position, whole, zulu } from "../shared/format.js";
import { swatch } from "../shared/legend.js";
import { MINUTE_MS } from "../shared/timing.js";
import { headline } from "./headline.js";
import { outlookChart } from "./outlook-chart.js";
import { gradePaint, gradeWords, hasIce, SOURCE_WORDS } from "./outlook-words.js";
import { nearbyReports } from "./report-details.js";
import { state } from "./state.js";

/** Where the map begins to colour them. */
const LARGE_DROPS_FROM = 0.05;
/** Heights of the ground and of freezing levels come rounded to this. */
const ROUNDING_FT = 100;

/** @param {IcingAnswer} answer */
function meaning({ status, severity, chance, base_ft, top_ft, ground_ft }) {
  if (status === "below_ground")
    return `The ground here is at about ${feet(ROUNDING_FT * Math.round(ground_ft / ROUNDING_FT))}.`;
  if (status === "unknown") return "No source can tell here. There may be ice.";
  if (chance === null) return "No source covers this place and time. There may be ice.";
  const layer =
    severity !== "none" && base_ft !== null && top_ft !== null && `, likeliest ${feetRange(base_ft, top_ft)}`;
  return `Chance of ice ${percent(chance)}${layer || ""}.${severity === null ? " It may be severe." : ""}`;
}

/** @param {IcingAnswer} answer */
function freezingLevels({ freezing_levels_ft: levels, ground_ft }) {
  if (levels === null) return "Not known";
  const words = levels.map((level) =>
    Math.abs(level - ground_ft) <= ROUNDING_FT / 2 ? "Surface" : feet(level),
  );
  return words.join(", ") || "Above this column";
}

/** @param {IcingAnswer} answer */
function figures(answer) {
  const { moderate_chance, large_drops, temperature_c, altitude_ft, freezing_levels_ft } = answer;
  const ofIce = (/** @type {number | null} */ chance) =>
    hasIce(answer) && (chance === null ? "Not known" : percent(chance));
  return facts([
    ["Moderate or greater", ofIce(moderate_chance)],
    ["Large drops", ofIce(large_drops)],
    [
      altitude_ft === null ? "Temperature in the ice" : "Temperature",
      temperature_c !== null && (altitude_ft !== null || hasIce(answer)) && `${whole(temperature_c)}°C`,
    ],
    [(freezing_levels_ft?.length ?? 0) > 1 ? "Freezing levels" : "Freezing level", freezingLevels(answer)],
  ]);
}

/** @param {IcingAnswer["by_source"][number]} word */
function sourceRow(word) {
  const said = word.status === "no_data" ? "Nothing to say" : gradeWords(word);
  // An age is counted from the time that is asked about.
  const ago = state.time === null && !state.outlook?.stale ? "old" : "before";
  const age = word.time && `${zulu(word.time)}, ${duration((word.age_minutes ?? 0) * MINUTE_MS)} ${ago}`;
  return html(
    "tr",
    {},
    html("th", { scope: "row" }, SOURCE_WORDS[word.source] ?? word.source, html("small", {}, age)),
    html(
      "td",
      {},
      html(
        "span",
        {},
        said,
        hasIce(word) && word.chance !== null && `, ${percent(word.chance)}`,
        swatch(gradePaint(word)),
      ),
    ),
  );
}

/** @param {IcingAnswer} answer @param {LonLat} point @param {import("./advisory-list.js").AdvisoryParts} advisories */
export function describeOutlook(answer, point, advisories) {
  const { altitude_ft, large_drops, by_source, notes, calibrated, status } = answer;
  return [
    html(
      "div",
      {},
      headline(gradePaint(answer), gradeWords(answer), altitude_ft),
      html("p", { class: "meaning" }, meaning(answer)),
    ),
    advisories.warning,
    (large_drops ?? 0) >= LARGE_DROPS_FROM &&
      notice(
        "caution",
        "Large drops possible: freezing rain or drizzle, which ice protection may not clear.",
      ),
    ...notes.map((note) => notice("caution", note)),
    outlookChart(answer),
    figures(answer),
    advisories.list,
    status !== "below_ground" &&
      by_source.length > 0 &&
      html(
        "div",
        {},
        html("h3", {}, "What each source says"),
        html("table", { class: "sources" }, html("tbody", {}, ...by_source.map(sourceRow))),
      ),
    nearbyReports(point),
    html(
      "p",
      { class: "source-line" },
      !calibrated && "Chances are estimates: pilot reports have not calibrated them. ",
      "Heights MSL.",
      state.place && ` ${position(point)}`,
    ),
  ];
}
