// The map of hits and misses.
import { queryString } from "../shared/api.js";
import { addPicture, createMap, NO_WEBGL, setFeatures } from "../shared/basemap.js";
import { byId, fill, html, svg } from "../shared/dom.js";
import { dayAndTime, whole } from "../shared/format.js";
import { boundsOf, longitudeNear, pointFeature } from "../shared/geography.js";
import { keyList } from "../shared/legend.js";

const MARK_PX = 14;
const LINKED_ZOOM = 7;
const CIRCLE = "M2.5 7a4.5 4.5 0 1 0 9 0a4.5 4.5 0 1 0-9 0";
/** Each has its own shape as well as its own colour. Later ones are drawn on top. */
const OUTCOMES = {
  unknown: { title: "Unknown", colour: "#9aa5b3", path: "M3 3h8v8H3z" },
  correctNegative: { title: "Rightly no icing", colour: "#ffffff", path: CIRCLE },
  hit: { title: "Hit", colour: "#2b7fe0", path: CIRCLE },
  falseAlarm: { title: "False alarm", colour: "#f2c14e", path: "M7 1.5 12.5 7 7 12.5 1.5 7z" },
  miss: { title: "Miss", colour: "#d61f87", path: "M7 1.5 13 12H1z" },
};
const EDGE = "#14202e";

/** @param {Match} match @param {"column" | "altitude"} scope @returns {keyof typeof OUTCOMES | null} */
function outcomeOf({ found_ice, verdict, verdict_at_altitude }, scope) {
  const said = scope === "column" ? verdict : verdict_at_altitude;
  if (said === null || found_ice === null) return null;
  if (said === "unknown") return "unknown";
  if (said === "icing") return found_ice ? "hit" : "falseAlarm";
  return found_ice ? "miss" : "correctNegative";
}

/** @param {Match} match @param {keyof typeof OUTCOMES} outcome */
function describe({ raw, time, lat, lon, scene, report }, outcome) {
  const href = `/${queryString({ time: scene, report, map: `${lat.toFixed(3)},${lon.toFixed(3)},${LINKED_ZOOM}` })}`;
  const link = html("a", { href }, "Open on the map");
  fill(
    byId("outcome"),
    html("p", {}, html("strong", {}, OUTCOMES[outcome].title), `, ${dayAndTime(time)}. `, link),
    html("p", { class: "raw-report" }, raw),
  );
}

/** @type {{match: Match, outcome: keyof typeof OUTCOMES}[]} */
let plotted = [];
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
    const picked = plotted[features?.[0].properties.index];
    if (picked) describe(picked.match, picked.outcome);
  });
  map.on("idle", () => {
    map.getContainer().ariaBusy = "false";
  });
  return map;
}

/** @param {Page<Match>} page @param {"column" | "altitude"} scope */
export async function showOutcomes({ results, next }, scope) {
  plotted = results.flatMap((match) => {
    const outcome = outcomeOf(match, scope);
    return outcome ? { match, outcome } : [];
  });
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
  fill(byId("outcome"), html("p", { class: "muted" }, `${limit}Pick a mark to read its report.`));

  byId("outcomes").ariaBusy = "true";
  opening ??= openMap();
  const map = await opening;
  if (!map) return byId("outcomes").removeAttribute("aria-busy");
  const order = Object.keys(OUTCOMES);
  /** @type {LonLat[]} */
  const places = plotted.map(({ match }) => [longitudeNear(match.lon, plotted[0].match.lon), match.lat]);
  const marks = plotted.map(({ outcome }, index) =>
    pointFeature(places[index], { outcome, index, order: order.indexOf(outcome) }),
  );
  setFeatures(map, "matches", marks);
  if (places.length) map.resize().fitBounds(boundsOf(places), { padding: 40, maxZoom: 6, animate: false });
}
