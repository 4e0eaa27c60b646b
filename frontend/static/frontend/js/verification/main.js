// Starts the verification page.
import { ApiError, apiUrl, explain, getJson, newestOnly } from "../shared/api.js";
import { byId, fill, notice, typed } from "../shared/dom.js";
import { addressValues, formValues, setAddress, setFormValues } from "../shared/form-address.js";
import { createPaper, loadPaper } from "./paper.js";
import { createScoreboard } from "./scoreboard.js";

const page = byId("verification");
const form = typed("filters", HTMLFormElement);
const showScoreboard = createScoreboard();
const showPaper = createPaper();

/** The last answer, kept while the same is asked: choosing a split needs no request. */
let held = { url: "", board: /** @type {Scoreboard | null} */ (null) };

/** @param {import("../shared/api.js").Query} query */
async function loadScoreboard(query) {
  const url = apiUrl("verification/outlook/", query);
  /** @type {Scoreboard} */
  const board = (held.url === url && held.board) || (await getJson("verification/outlook/", query));
  held = { url, board };
  return board;
}

/** @param {Record<string, string>} values */
async function load(values) {
  const { from, to, daylight, event, lead_minutes, threshold } = values;
  if (from && to && from > to) throw new ApiError("From is after To.", 400);
  const shared = { start: from, end: to && `${to}T23:59:59Z`, daylight };
  const pairs = { ...shared, days: from ? null : values.days, lead_minutes };
  const [board, paper] = await Promise.all([
    loadScoreboard({ ...pairs, event, threshold }),
    loadPaper(shared, values),
  ]);
  return { board, paper, values, csvUrl: apiUrl("verification/outlook/pairs/", { ...pairs, format: "csv" }) };
}

const ask = newestOnly(
  (/** @type {Awaited<ReturnType<typeof load>>} */ { board, paper, values, csvUrl }) => {
    form.hidden = !board.reports && !paper.overall.matches && !location.search;
    fill(byId("problem"));
    showScoreboard(board, values);
    showPaper(paper);
    typed("pairs-csv", HTMLAnchorElement).href = csvUrl;
    page.ariaBusy = "false";
  },
  (error) => {
    form.hidden = false;
    showScoreboard(null, {});
    showPaper(null);
    fill(byId("problem"), notice("danger", `No scores. ${explain(error)}`));
    page.ariaBusy = "false";
  },
);

function refresh() {
  page.ariaBusy = "true";
  form.days.disabled = Boolean(form.from.value);
  ask(load(formValues(form)));
}

const defaults = formValues(form);
setFormValues(form, addressValues());
page.addEventListener("change", () => {
  refresh();
  setAddress(
    Object.fromEntries(Object.entries(formValues(form)).filter(([name, value]) => value !== defaults[name])),
  );
});
form.addEventListener("submit", (event) => event.preventDefault());
refresh();
