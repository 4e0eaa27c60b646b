// Starts the verification page.
import { apiUrl, explain, getJson, newestOnly } from "../shared/api.js";
import { byId, fill, notice, typed } from "../shared/dom.js";
import { addressValues, formValues, setAddress, setFormValues } from "../shared/form-address.js";
import { counted } from "../shared/format.js";
import { showOutcomes } from "./outcomes.js";
import { scoreCards } from "./scores.js";
import { createSeries } from "./series.js";
import { contingencyTables } from "./tables.js";
import { createWaterPath } from "./water-path.js";

const MOST_MAPPED = 1000;
const FEW_MATCHES = 100;

const page = byId("verification");
const form = typed("filters", HTMLFormElement);
const showSeries = createSeries();
const showWaterPath = createWaterPath();

/** @param {Record<string, string>} values */
async function load(values) {
  const { from, to, layer, daylight, overcast_supercooled, lwp_screening, period } = values;
  const filters = {
    start: from,
    end: to && `${to}T23:59:59Z`,
    daylight,
    overcast_supercooled,
    lwp_screening,
  };
  const pilots = { ...filters, layer, source: "pirep,airep" };
  /** @type {[Verification, Verification, Page<Match>]} */
  const [overall, overTime, matches] = await Promise.all([
    getJson("verification/", { ...filters, layer }),
    getJson("verification/", { ...filters, group_by: period }),
    getJson("matches/", { ...pilots, limit: MOST_MAPPED }),
  ]);
  const reading = /** @type {import("./scores.js").Reading} */ ({
    scope: values.scope,
    unknown: values.unknown,
  });
  const csvUrl = apiUrl("matches/", { ...pilots, format: "csv", units: "true" });
  return { overall, overTime, matches, reading, csvUrl, isFiltered: Object.values(filters).some(Boolean) };
}

/** @param {Awaited<ReturnType<typeof load>>} answer */
function show({ overall, overTime, matches, reading, csvUrl, isFiltered }) {
  const isEmpty = overall.matches === 0;
  form.hidden = isEmpty && !isFiltered;
  byId("no-matches").hidden = !form.hidden;
  byId("results").hidden = isEmpty;
  fill(byId("problem"), isEmpty && isFiltered && notice("info", "No match passes these filters."));
  page.ariaBusy = "false";
  if (isEmpty) return;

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
}

const ask = newestOnly(show, (error) => {
  form.hidden = false;
  byId("results").hidden = byId("no-matches").hidden = true;
  fill(byId("problem"), notice("danger", `No scores. ${explain(error)}`));
  page.ariaBusy = "false";
});

function refresh() {
  page.ariaBusy = "true";
  ask(load(formValues(form)));
}

const defaults = formValues(form);
setFormValues(form, addressValues());
page.addEventListener("change", () => {
  setAddress(
    Object.fromEntries(Object.entries(formValues(form)).filter(([name, value]) => value !== defaults[name])),
  );
  refresh();
});
form.addEventListener("submit", (event) => event.preventDefault());
refresh();
