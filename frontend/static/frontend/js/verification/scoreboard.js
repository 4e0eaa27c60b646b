// The outlook beside its rivals: the answer, then the curves, the misses and the tables.
import { byId, fill, html } from "../shared/dom.js";
import { counted } from "../shared/format.js";
import { caseItem, mapLink } from "./cases.js";
import { createCurves } from "./curves.js";
import { fitsTable, noAnswerTable, splitTable, togetherTable } from "./scoreboard-tables.js";
import { decimalText, SOURCE_TITLES, shareText } from "./sources.js";

const RIVALS = ["cip", "ifi", "advisory"];

/** @param {Duel} duel */
function rivalCard({ rival, reports, enough, winner, auc, rival_auc, auc_difference: { value, low, high } }) {
  const title = html("h2", {}, `Against ${SOURCE_TITLES[rival]}`);
  const both = `${counted(reports, "report")} that both answered`;
  if (!enough || value === null) {
    return html("li", { class: "panel" }, title, html("strong", {}, "Too few reports"), html("p", {}, both));
  }
  const verdict = winner
    ? `${winner === "outlook" ? "Better" : "Worse"} by ${decimalText(Math.abs(value))}`
    : "Not clear";
  const interval = low === null ? "" : `; difference ${decimalText(low)} to ${decimalText(high)}`;
  const areas = `ROC area ${decimalText(auc.value)} against ${decimalText(rival_auc.value)}${interval}`;
  return html(
    "li",
    { class: "panel" },
    title,
    html("strong", {}, verdict),
    html("p", {}, areas),
    html("p", {}, both),
  );
}

/** @param {OutlookMiss} miss */
function missItem(miss) {
  const { time, known_at, altitude_ft, lat, lon, chances, pruned } = miss;
  const said = RIVALS.map((name) => {
    const chance = chances[name];
    const words = name === "advisory" ? (chance ? "warned" : "none") : shareText(chance);
    return `${SOURCE_TITLES[name]} ${chance === null ? "no answer" : words}`;
  });
  const view = { time, known_at, altitude_ft, layer: "chance", point: `${lat},${lon}` };
  const gone = `No longer kept, so the map will differ: ${pruned.map((name) => SOURCE_TITLES[name]).join(", ")}.`;
  return caseItem(
    `Outlook ${shareText(chances.outlook)}`,
    miss,
    `${said.join(", ")}. `,
    mapLink(miss, view, pruned.length ? "Open what is left on the map" : "Open the map as it was known"),
    pruned.length > 0 && html("span", { class: "muted" }, ` ${gone}`),
  );
}

/** @param {Scoreboard} board */
function learning({ fit, pinned, fits }) {
  const inUse = fit
    ? `Fit ${fit} calibrates the outlook's chances to this server's reports.`
    : "No fit is in use, so the outlook's chances are estimates.";
  const rule = pinned
    ? "The operator has pinned this."
    : "With enough reports, a fit is made each day, and adopted if it does better on later days.";
  return [html("p", {}, `${inUse} ${rule}`), fits.length > 0 && fitsTable(fits)];
}

export function createScoreboard() {
  const showCurves = createCurves();
  return (/** @type {Scoreboard | null} */ board, /** @type {Record<string, string>} */ { split, score }) => {
    byId("headline").textContent = board?.headline ?? "";
    byId("scoreboard").hidden = byId("rivals").hidden = !board?.reports;
    if (!board?.reports) return;
    const { rivals, together, threshold, misses } = board;
    fill(
      byId("rivals"),
      ...RIVALS.flatMap((name) => rivals.filter(({ rival }) => rival === name)).map(rivalCard),
    );
    fill(byId("board-notes"), ...board.notes.map((note) => html("li", {}, note)));
    byId("together-note").textContent =
      `On the ${counted(together.reports, "report")} that all of these answered, of ${counted(board.reports, "report")} ` +
      `on ${counted(board.days, "day")}. A chance of ${shareText(threshold)} or more is a warning. ` +
      `Intervals are at ${shareText(board.confidence)}, from resampling whole days.`;
    showCurves(together.scores);
    fill(byId("together"), togetherTable(together));
    byId("misses-note").textContent = misses.length
      ? `Ice that pilots met where the outlook gave under ${shareText(threshold)}, the worst first.`
      : "None among the reports that the outlook answered.";
    fill(byId("misses"), ...misses.map(missItem)).hidden = !misses.length;
    fill(byId("split"), splitTable(board, split, /** @type {ChanceScoreName} */ (score)));
    fill(byId("no-answer"), noAnswerTable(board.no_answer));
    fill(byId("fits"), ...learning(board));
  };
}
