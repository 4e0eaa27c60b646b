// Starts the data page.

import { parseTime } from "../map/timeline.js";
import { ApiError, explain, getJson, newestOnly, request } from "../shared/api.js";
import { byId, fill, html, notice, typed } from "../shared/dom.js";
import { addressValues, formValues, setAddress, setFormValues } from "../shared/form-address.js";
import { createAreaMap } from "./area-map.js";
import { addLayers, addProducts, countPickedLayers, listScenes, showOnly } from "./fields.js";
import { gridOf } from "./grids.js";
import { boxProblem, misreadParts, periodProblem, pointProblem } from "./problems.js";
import { PRODUCTS } from "./products.js";
import { citation, curl, python, showSnippets } from "./snippets.js";

const MAX_SCENES = 300;
/** How much of the past the form starts with. */
const OPENING_PERIOD_MS = 6 * 3_600_000;
const DATE_LENGTH = "YYYY-MM-DD".length;
const EDGES = ["west", "south", "east", "north"];
const NO_IMAGES =
  "This server has no images yet. Start it with “rimecast up --live”, or add files with “rimecast ingest”.";

const form = typed("request", HTMLFormElement);
const download = typed("download", HTMLButtonElement);
/** @type {CataloguedScene[]} */
let scenes = [];
/** The link's scene, which a long period's list may not reach. @type {CataloguedScene | null} */
let linkedScene = null;
/** No other image takes the place of one that a link named in vain. */
let isSceneLost = false;
/** @type {Awaited<ReturnType<typeof createAreaMap>>} */
let drawArea = () => {};

/** Both ends of the period are whole minutes, and both count. */
function selection() {
  const values = formValues(form);
  const edges = EDGES.map((edge) => values[edge]);
  const { scene = "", lat, lon, layer, layers = "" } = values;
  const period = { start: values.start && `${values.start}Z`, end: values.end && `${values.end}:59Z` };
  const { step_minutes, resolution_deg, altitudes_ft, altitude_ft, grid_format, areas_format } = values;
  const bbox = edges.every(Boolean) ? edges.join() : "";
  const image = scenes.find(({ id }) => id === scene) ?? scenes[0];
  const chosen = {
    scene,
    lat,
    lon,
    layer,
    layers,
    ...period,
    time: values.time && `${values.time}Z`,
    bbox,
    area: bbox || (image?.bounds.join() ?? ""),
    ...{ step_minutes, resolution_deg, altitudes_ft, altitude_ft, grid_format, areas_format },
  };
  return { product: PRODUCTS[values.product], chosen, isBoxPartial: !chosen.bbox && edges.some(Boolean) };
}

/** @param {ReturnType<typeof selection>} selected */
function showProblems({ product: { needs }, chosen }) {
  const period = needs.includes("period") ? periodProblem(chosen) : "";
  const area = needs.includes("point")
    ? pointProblem(chosen)
    : needs.includes("box")
      ? boxProblem(chosen)
      : "";
  fill(byId("period-problem"), period && notice("danger", period));
  fill(byId("area-problem"), area && notice("danger", area));
  return period || area;
}

/** @param {ReturnType<typeof selection>} selected */
function whatIsMissing(selected) {
  const {
    product: { needs },
    chosen,
    isBoxPartial,
  } = selected;
  const problem = showProblems(selected);
  if (problem) return problem;
  // The outlook reaches beyond the images.
  const isOutlook = needs.includes("altitudes") || needs.includes("altitude");
  if (!scenes.length && !isOutlook) return "There is no image in this period.";
  if (needs.includes("scene") && !chosen.scene) return "Pick an image.";
  if (needs.includes("box") && isBoxPartial) return "Give all four edges of the box, or none.";
  if (needs.includes("point") && !(chosen.lat && chosen.lon)) return "Pick a point.";
  if (needs.includes("layers") && !chosen.layers) return "Pick at least one layer.";
  if (needs.includes("grid") && !isOutlook && chosen.layers.split(",").includes("rgb"))
    return "The satellite image is a picture, and cannot go on a grid. Leave it out.";
  if (isOutlook && !chosen.area) return "Give a box.";
  if (needs.includes("moment") && !(chosen.time && chosen.altitude_ft)) return "Give a time and an altitude.";
  return needs.includes("grid") ? gridOf(chosen, isOutlook).problem : "";
}

function render() {
  const selected = selection();
  const { product, chosen } = selected;
  const scene = scenes.find(({ id }) => id === chosen.scene);
  showOnly(product.needs);
  countPickedLayers();
  drawArea({
    scene,
    wantsPoint: product.needs.includes("point"),
    box:
      chosen.bbox && !boxProblem(chosen) ? /** @type {Bounds} */ (chosen.bbox.split(",").map(Number)) : null,
    point:
      chosen.lat && chosen.lon && !pointProblem(chosen) ? [Number(chosen.lon), Number(chosen.lat)] : null,
  });

  const missing = whatIsMissing(selected);
  const [url, file] = [new URL(product.url(chosen), location.origin), product.file(chosen)];
  download.disabled = missing !== "";
  byId("result-note").textContent = missing || file;
  const hasSize = !missing && product.needs.includes("grid");
  byId("result-size").textContent = hasSize ? gridOf(chosen, product.needs.includes("altitudes")).size : "";
  fill(byId("download-problem"));
  const snippets = {
    curl: curl(url, file),
    Python: python(url, file, typeof product.reader === "function" ? product.reader(chosen) : product.reader),
    ...(scene && product.needs.includes("scene") && { Citation: citation(scene) }),
  };
  showSnippets(byId("snippets"), missing ? {} : snippets);
}

/** Fetched first, so that a refusal is shown as words and not saved as the file. */
async function save() {
  const { product, chosen } = selection();
  download.disabled = true;
  byId("result-note").textContent = "Making the file…";
  fill(byId("download-problem"));
  try {
    const href = URL.createObjectURL(await (await request(product.url(chosen))).blob());
    html("a", { href, download: product.file(chosen) }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
  } catch (error) {
    fill(byId("download-problem"), notice("danger", explain(error)));
  }
  const now = selection();
  const missing = whatIsMissing(now);
  download.disabled = missing !== "";
  byId("result-note").textContent = missing || now.product.file(now.chosen);
}

/** @param {unknown} error */
const fail = (error) => void fill(byId("problem"), notice("danger", explain(error)));

const askForScenes = newestOnly((/** @type {Page<CataloguedScene>} */ page) => {
  const { start, end } = selection().chosen;
  const ms = Date.parse(linkedScene?.time ?? "");
  const isLeftOut = !(
    ms < Date.parse(start) ||
    ms > Date.parse(end) ||
    page.results.some(({ id }) => id === linkedScene?.id)
  );
  scenes = linkedScene && isLeftOut ? [...page.results, linkedScene] : page.results;
  listScenes(
    { ...page, results: scenes },
    isSceneLost ? null : selection().chosen.scene || (linkedScene?.id ?? ""),
  );
  fill(byId("problem"));
  render();
}, fail);

function findScenes() {
  const { chosen } = selection();
  const { start, end } = chosen;
  return askForScenes(periodProblem(chosen) ? null : getJson("scenes/", { start, end, limit: MAX_SCENES }));
}

/** As the fields take it. @param {number} ms */
const toMinute = (ms) => new Date(ms).toISOString().slice(0, 16);

/** Gives what is wrong with it, if anything. @param {string} address */
async function findLinkedScene(address) {
  try {
    linkedScene = await getJson(`scenes/${encodeURIComponent(address)}/`);
    return "";
  } catch (error) {
    if (!(error instanceof ApiError && [400, 404].includes(error.status))) throw error;
    isSceneLost = true;
    return `The link's image “${address}” is not on this server: it may be mistyped, or pruned. Pick another.`;
  }
}

/** Fills the form from the address, and says what it could not take. @param {CataloguedScene} newest */
async function openLink(newest) {
  const linked = addressValues();
  const lost = linked.scene && (await findLinkedScene(linked.scene));
  // A link may give a day alone, or a zone, which the fields would drop. Its last day counts whole.
  if (linked.end?.length === DATE_LENGTH) linked.end += "T23:59";
  for (const name of ["start", "end", "time"]) {
    const ms = parseTime(linked[name] ?? "");
    if (!Number.isNaN(ms)) linked[name] = toMinute(ms);
  }
  const endMs = Date.parse((linkedScene ?? newest).time);
  const opening = { start: toMinute(endMs - OPENING_PERIOD_MS), end: toMinute(endMs) };
  setFormValues(form, { time: opening.end });
  setFormValues(form, linked.product || linked.start || linked.end ? linked : { ...opening, ...linked });
  const { start, end } = selection().chosen;
  const isOutside = linkedScene && (endMs < Date.parse(start) || endMs > Date.parse(end));
  isSceneLost ||= Boolean(isOutside);
  const misread = misreadParts(linked, formValues(form));
  const problems = [
    lost,
    isOutside &&
      `The link's image “${linked.scene}” lies outside its From and To. Change them, and pick an image.`,
    misread.length > 0 && `Not understood in the link, and left out: ${misread.join(", ")}.`,
  ];
  fill(byId("link-problem"), ...problems.map((words) => words && notice("danger", words)));
}

/** @param {Record<string, string>} [values] to put in the form first */
function change(values = {}) {
  setFormValues(form, values);
  setAddress(formValues(form));
  render();
}

async function start() {
  const [layers, newest] = await Promise.all([getJson("layers/"), getJson("scenes/", { limit: 1 })]);
  if (!newest.results.length) return void fill(byId("problem"), notice("info", NO_IMAGES));
  addProducts();
  addLayers(layers.results);
  await openLink(newest.results[0]);
  byId("builder").hidden = false;

  form.addEventListener("submit", (event) => event.preventDefault());
  form.addEventListener("change", ({ target }) => {
    if (target === byId("scene")) {
      isSceneLost = false;
      fill(byId("link-problem"));
    }
    change();
    if (target instanceof HTMLInputElement && target.type === "datetime-local") findScenes();
  });
  byId("whole-image").addEventListener("click", () =>
    change(Object.fromEntries(EDGES.map((edge) => [edge, ""]))),
  );
  download.addEventListener("click", save);
  [drawArea] = await Promise.all([createAreaMap(change), findScenes()]);
  render();
}

await start().catch(fail);
byId("data").ariaBusy = "false";
