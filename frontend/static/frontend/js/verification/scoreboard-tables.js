// The scoreboard's tables. A wide one scrolls inside its own frame.
import { html } from "../shared/dom.js";
import { capitalised, day, dayAndMonth, whole } from "../shared/format.js";
import { CHANCE_SCORES, decimalText, leadText, SOURCE_TITLES, shareText, winnerText } from "./sources.js";

/** @typedef {import("../shared/dom.js").Child} Child */

/** @param {string} label @param {string[]} headings @param {Child[][]} rows the first of each is its heading */
function table(label, headings, rows) {
  const head = html("tr", {}, ...headings.map((heading) => html("th", { scope: "col" }, heading)));
  const body = rows.map(([name, ...cells]) =>
    html("tr", {}, html("th", { scope: "row" }, name), ...cells.map((cell) => html("td", {}, cell))),
  );
  return html(
    "div",
    { class: "board-table", role: "group", tabindex: 0, "aria-label": label },
    html("table", {}, html("thead", {}, head), html("tbody", {}, ...body)),
  );
}

/** @param {ChanceScoreName} name @param {SourceScores | undefined} scores */
function scoreCell(name, scores) {
  if (!scores) return "–";
  const [{ value, low, high }, words] = [scores[name], CHANCE_SCORES[name].isShare ? shareText : decimalText];
  return html(
    "span",
    {},
    words(value),
    low !== null && html("small", {}, ` ${words(low)} to ${words(high)}`),
  );
}

/** @param {SideBySide} together */
export function togetherTable({ scores }) {
  const names = /** @type {ChanceScoreName[]} */ (Object.keys(CHANCE_SCORES));
  return table(
    "Scores of each source",
    ["Source", ...names.map((name) => CHANCE_SCORES[name].title)],
    scores.map((row) => [SOURCE_TITLES[row.source], ...names.map((name) => scoreCell(name, row))]),
  );
}

/** @param {string} split @param {string} group */
function groupTitle(split, group) {
  if (split === "lead") return leadText(Number(group));
  if (split !== "altitude") return capitalised(group.replaceAll("_", " "));
  return `${group.replace(/\d+/g, (number) => whole(Number(number))).replace("-", "–")} ft`;
}

/** @param {Scoreboard} board @param {string} split @param {ChanceScoreName} name */
export function splitTable({ splits }, split, name) {
  const groups = splits[split];
  const scoresOf = (/** @type {SideBySide} */ { scores }, /** @type {string} */ source) =>
    scores.find((row) => row.source === source);
  const sources = Object.keys(SOURCE_TITLES).filter((source) =>
    groups.some((group) => scoresOf(group, source)),
  );
  return table(
    `${CHANCE_SCORES[name].title} by ${split}`,
    [capitalised(split), "Reports", ...sources.map((source) => SOURCE_TITLES[source]), "Best ROC area"],
    groups.map((group) => [
      groupTitle(split, group.group),
      whole(group.reports),
      ...sources.map((source) => scoreCell(name, scoresOf(group, source))),
      winnerText(group),
    ]),
  );
}

/** @param {Scoreboard["no_answer"]} shares */
export function noAnswerTable(shares) {
  const leads = [...new Set(shares.map((each) => each.lead_minutes))];
  return table(
    "Share of reports with no answer, by lead",
    ["Lead", ...leads.map(leadText)],
    Object.entries(SOURCE_TITLES).map(([source, title]) => [
      title,
      ...shares.filter((each) => each.source === source).map(({ share }) => shareText(share)),
    ]),
  );
}

/** @param {Fit[]} fits */
export function fitsTable(fits) {
  return table(
    "The newest fits",
    ["Fit", "Tested on", "Brier score", "Before", "Adopted"],
    fits.map(({ id, test_start, test_end, scores, adopted, reason }) => [
      String(id),
      `${dayAndMonth(test_start)} to ${day(test_end)}`,
      decimalText(scores.brier.value),
      decimalText(scores.current_brier.value),
      html("span", { title: reason }, adopted ? "Yes" : "No"),
    ]),
  );
}
