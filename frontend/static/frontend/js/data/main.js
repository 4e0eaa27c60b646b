// Starts the data page.
import { explain, getJson, newestOnly, request } from "../shared/api.js";
import { byId, fill, html, notice, typed } from "../shared/dom.js";
import { addressValues, formValues, setAddress, setFormValues } from "../shared/form-address.js";
import { createAreaMap } from "./area-map.js";
import { addLayers, addProducts, countPickedLayers, listScenes, showOnly } from "./fields.js";
import { PRODUCTS } from "./products.js";
import { citation, curl, python, showSnippets } from "./snippets.js";

const MOST_SCENES = 300;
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
/** @type {Awaited<ReturnType<typeof createAreaMap>>} */
let drawArea = () => {};

/** Both ends of the period are whole minutes, and both count. */
function selection() {
  const values = formValues(form);
  const edges = EDGES.map((edge) => values[edge]);
  const { scene = "", lat, lon, layer, layers = "" } = values;
  const period = { start: values.start && `${values.start}Z`, end: values.end && `${values.end}:59Z` };
  const chosen = {
    scene,
    lat,
    lon,
    layer,
    layers,
    ...period,
    bbox: edges.every(Boolean) ? edges.join() : "",
  };
  return { product: PRODUCTS[values.product], chosen, isBoxPartial: !chosen.bbox && edges.some(Boolean) };
}

/** @param {ReturnType<typeof selection>} selected */
function whatIsMissing({ product: { needs }, chosen, isBoxPartial }) {
  if (!scenes.length) return "There is no image in this period.";
  if (needs.includes("box") && isBoxPartial) return "Give all four edges of the box, or none.";
  if (needs.includes("point") && !(chosen.lat && chosen.lon)) return "Pick a point.";
  if (needs.includes("layers") && !chosen.layers) return "Pick at least one layer.";
  return "";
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
    box: chosen.bbox ? /** @type {Bounds} */ (chosen.bbox.split(",").map(Number)) : null,
    point: chosen.lat && chosen.lon ? [Number(chosen.lon), Number(chosen.lat)] : null,
  });

  const missing = whatIsMissing(selected);
  const [url, file] = [new URL(product.url(chosen), location.origin), product.file(chosen)];
  download.disabled = missing !== "";
  byId("result-note").textContent = missing || file;
  fill(byId("download-problem"));
  const snippets = {
    curl: curl(url, file),
    Python: python(url, file, product.reader),
    ...(scene && product.needs.includes("scene") && { Citation: citation(scene) }),
  };
  showSnippets(byId("snippets"), missing ? {} : snippets);
}

/** Fetched first, so that a refusal is shown as words and not saved as the file. */
async function save() {
  const { product, chosen } = selection();
  download.disabled = true;
  fill(byId("download-problem"));
  try {
    const href = URL.createObjectURL(await (await request(product.url(chosen))).blob());
    html("a", { href, download: product.file(chosen) }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
  } catch (error) {
    fill(byId("download-problem"), notice("danger", explain(error)));
  }
  download.disabled = whatIsMissing(selection()) !== "";
}

/** @param {unknown} error */
const fail = (error) => void fill(byId("problem"), notice("danger", explain(error)));

const askForScenes = newestOnly((/** @type {Page<CataloguedScene>} */ page) => {
  scenes = page.results;
  listScenes(page, addressValues().scene);
  fill(byId("problem"));
  render();
}, fail);

function findScenes() {
  const { start, end } = selection().chosen;
  return askForScenes(getJson("scenes/", { start, end, limit: MOST_SCENES }));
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
  const endMs = Date.parse(newest.results[0].time);
  const [first, last] = [endMs - OPENING_PERIOD_MS, endMs].map((ms) =>
    new Date(ms).toISOString().slice(0, 16),
  );
  const linked = addressValues();
  // A link may give days alone, which the fields would drop. Its last day counts whole.
  if (linked.start?.length === DATE_LENGTH) linked.start += "T00:00";
  if (linked.end?.length === DATE_LENGTH) linked.end += "T23:59";
  setFormValues(form, linked.product ? linked : { start: first, end: last });
  byId("builder").hidden = false;

  form.addEventListener("submit", (event) => event.preventDefault());
  form.addEventListener("change", ({ target }) => {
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
