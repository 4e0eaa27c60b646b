// The satellite's scores as the paper gives them.
import { apiUrl, getJson } from "../shared/api.js";
import { byId, fill, notice, typed } from "../shared/dom.js";
import { counted } from "../shared/format.js";
import { showOutcomes } from "./outcomes.js";
import { scoreCards } from "./scores.js";
import { createSeries } from "./series.js";
import { contingencyTables } from "./tables.js";
import { createWaterPath } from "./water-path.js";

const MAX_MAPPED = 1000;
const FEW_MATCHES = 100;

/** @param {Record<string, string>} shared the filters of the whole page @param {Record<string, string>} values */
export async function loadPaper(shared, values) {
  const { layer, scope, unknown, overcast_supercooled, lwp_screening, period } = values;
  const filters = {
    ...shared,
    overcast_supercooled,
    lwp_screening,
    scope: scope === "column" ? null : scope,
  };
  const pilots = { ...filters, layer, source: "pirep,airep" };
  /** @type {[Verification, Verification, Page<Match>]} */
  const [overall, overTime, matches] = await Promise.all([
    getJson("verification/", { ...filters, layer }),
    getJson("verification/", { ...filters, group_by: period }),
    getJson("matches/", { ...pilots, limit: MAX_MAPPED }),
  ]);
  const reading = /** @type {import("./scores.js").Reading} */ ({ scope, unknown });
  const csvUrl = apiUrl("matches/", { ...pilots, format: "csv", units: "true" });
  return { overall, overTime, matches, reading, csvUrl, isFiltered: Object.values(filters).some(Boolean) };
}

export function createPaper() {
  const showSeries = createSeries();
  const showWaterPath = createWaterPath();
  return (/** @type {Awaited<ReturnType<typeof loadPaper>> | null} */ answer) => {
    const isEmpty = answer?.overall.matches === 0;
    const hasNone = isEmpty && !answer?.isFiltered;
    byId("no-matches").hidden = !hasNone;
    byId("paper").hidden = hasNone || !answer;
    byId("results").hidden = isEmpty || !answer;
    fill(byId("paper-problem"), isEmpty && !hasNone && notice("info", "No match passes these filters."));
    if (isEmpty || !answer) return;

    const { overall, overTime, matches, reading, csvUrl } = answer;
    const [scored] = overall.results;
    const caution = overall.matches < FEW_MATCHES ? " That is too few to judge the product by." : "";
    byId("scores-note").textContent =
      `From ${counted(overall.matches, "matched report")}, with ${Math.round(100 * overall.confidence)}% intervals.${caution}`;
    fill(byId("scores"), ...scoreCards(scored, reading));
    fill(byId("tables"), ...contingencyTables(scored[reading.scope]));
    showSeries(overTime.results, reading);
    showWaterPath(overall.water_path);
    showOutcomes(matches, reading.scope);
    typed("matches-csv", HTMLAnchorElement).href = csvUrl;
  };
}
