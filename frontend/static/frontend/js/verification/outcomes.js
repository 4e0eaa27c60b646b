// The map of the satellite's hits and misses, and the list of the misses.
import { addPicture, createMap, NO_WEBGL, setFeatures } from "../shared/basemap.js";
import { byId, fill, html, svg } from "../shared/dom.js";
import { counted, whole } from "../shared/format.js";
import { boundsOf, longitudeNear, pointFeature } from "../shared/geography.js";
import { keyList } from "../shared/legend.js";
import { caseItem, mapLink } from "./cases.js";

const MARK_PX = 14;
/** Wider at the sides, where the zoom buttons stand. */
const PADDING_PX = { top: 40, bottom: 40, left: 56, right: 56 };
const CIRCLE = "M2.5 7a4.5 4.5 0 1 0 9 0a4.5 4.5 0 1 0-9 0";
/** Each has its own shape as well as its own colour. Later ones are drawn on top. */
const OUTCOMES = {
  unknown: { title: "Unknown", colour: "#9aa5b3", path: "M3 3h8v8H3z" },
  correct_negative: { title: "Rightly no icing", colour: "#ffffff", path: CIRCLE },
  hit: { title: "Hit", colour: "#2b7fe0", path: CIRCLE },
  false_alarm: { title: "False alarm", colour: "#f2c14e", path: "M7 1.5 12.5 7 7 12.5 1.5 7z" },
  miss: { title: "Miss", colour: "#d61f87", path: "M7 1.5 13 12H1z" },
};
const EDGE = "#14202e";

const ORDER = Object.keys(OUTCOMES);
const CLASSES = ["none", null, "light", "moderate_or_greater"];

/** @typedef {Match & {outcome: keyof typeof OUTCOMES}} Scored */

/** @param {Scored} a @param {Scored} b */
const worstFirst = (a, b) =>
  ORDER.indexOf(b.outcome) - ORDER.indexOf(a.outcome) ||
  CLASSES.indexOf(b.observed) - CLASSES.indexOf(a.observed);

/** @param {Scored} match */
function describe(match) {
  // A hit on the whole column may have no ice at the reported altitude.
  const altitude_ft = scope === "altitude" || match.outcome === "miss" ? match.scored_altitude_ft : null;
  const link = match.scene_pruned
    ? html("span", { class: "muted" }, "Its image is no longer kept.")
    : mapLink(match, { time: match.scene, layer: match.layer, altitude_ft }, "Open on the map");
  return caseItem(OUTCOMES[match.outcome].title, { ...match, altitude_ft: match.scored_altitude_ft }, link);
}

/** Marks that lie on one another are all listed. @param {Scored[]} picked */
function showPicked(picked) {
  const count =
    picked.length > 1 && html("p", {}, `${counted(picked.length, "report")} here, the worst first.`);
  const list = html("ol", { class: "cases", tabindex: 0, "aria-label": "Reports here" });
  fill(byId("outcome"), count, fill(list, ...picked.toSorted(worstFirst).map(describe)));
}

/** @type {Scored[]} */
let plotted = [];
let scope = "column";
/** Made when it is first needed. @type {ReturnType<typeof openMap> | undefined} */
let opening;

async function openMap() {
  const map = await createMap(byId("outcomes"), "Map of hits and misses", {
    cooperativeGestures: true,
    hasImagery: false,
  });
  if (!map) {
    fill(byId("outcomes"), html("p", { class: "muted" }, NO_WEBGL));
    return null;
  }
  for (const [name, { colour, path }] of Object.entries(OUTCOMES)) {
    addPicture(map, name, MARK_PX, (context) => {
      Object.assign(context, { fillStyle: colour, strokeStyle: EDGE });
      context.fill(new Path2D(path));
      context.stroke(new Path2D(path));
    });
  }
  setFeatures(map, "matches", []);
  map.addLayer({
    id: "matches",
    type: "symbol",
    source: "matches",
    layout: {
      "icon-image": ["get", "outcome"],
      "icon-allow-overlap": true,
      "symbol-sort-key": ["get", "order"],
    },
  });
  map.addControl(new maplibregl.NavigationControl({ showCompass: false }));
  map.on("click", "matches", ({ features }) => {
    const indices = new Set(features?.map(({ properties }) => properties.index));
    showPicked(plotted.filter((_, index) => indices.has(index)));
  });
  map.on("idle", () => {
    map.getContainer().ariaBusy = "false";
  });
  return map;
}

/** @param {Page<Match>} page @param {"column" | "altitude"} chosenScope */
export async function showOutcomes({ results, next }, chosenScope) {
  scope = chosenScope;
  plotted = /** @type {Scored[]} */ (results.filter(({ outcome }) => outcome));
  const misses = plotted.filter(({ outcome }) => outcome === "miss").sort(worstFirst);
  fill(byId("match-misses"), ...misses.map(describe));
  byId("match-misses").hidden = byId("match-misses-title").hidden = !misses.length;
  /** @type {[Element, string][]} */
  const key = Object.entries(OUTCOMES).map(([name, { title, colour, path }]) => [
    svg(
      "svg",
      { class: "mark", "aria-hidden": "true" },
      svg("path", { d: path, fill: colour, stroke: EDGE }),
    ),
    `${title}: ${whole(plotted.filter(({ outcome }) => outcome === name).length)}`,
  ]);
  fill(byId("outcomes-key"), keyList(key.reverse(), "inline"));
  const limit = next ? `These are the newest ${whole(results.length)}. ` : "";
  fill(byId("outcome"), html("p", { class: "muted" }, `${limit}Pick a mark to read its reports.`));

  byId("outcomes").ariaBusy = "true";
  opening ??= openMap();
  const map = await opening;
  if (!map) return byId("outcomes").removeAttribute("aria-busy");
  /** @type {LonLat[]} */
  const places = plotted.map(({ lon, lat }) => [longitudeNear(lon, plotted[0].lon), lat]);
  const marks = plotted.map(({ outcome }, index) =>
    pointFeature(places[index], { outcome, index, order: ORDER.indexOf(outcome) }),
  );
  setFeatures(map, "matches", marks);
  if (places.length)
    map.resize().fitBounds(boundsOf(places), { padding: PADDING_PX, maxZoom: 6, animate: false });
}
