// Swatches and legends. Colours and words come from the API's table of layers.
import { CHART } from "./basemap.js";
import { html, svg } from "./dom.js";
import { inPilotUnits, pilotUnit, thousandsOfFeet } from "./format.js";

export const HATCH = "url(#hatch)";
export const STIPPLE = "url(#stipple)";
export const GRID = "url(#grid)";
/** A class with no colour of its own lets the satellite image show. */
const IMAGERY = "url(#imagery)";
const TRANSPARENT = "#00000000";
/** They are drawn in sprites.html. */
const PATTERNS = { hatch: HATCH, dots: STIPPLE, grid: GRID, speckle: "url(#speckle)" };

/** @param {LegendClass | undefined} entry a class that is not in the legend counts as no data */
export function paintOf(entry) {
  if (!entry || entry.pattern === "dots") return STIPPLE;
  if (entry.colour === TRANSPARENT) return IMAGERY;
  return entry.pattern === "hatch" ? HATCH : entry.colour;
}

/** No icing is the bare chart. @param {OutlookEntry | undefined} entry one not in the legend counts as no data */
export function outlookPaint(entry) {
  if (!entry) return STIPPLE;
  if (entry.colour === TRANSPARENT) return CHART.land;
  return entry.pattern === "solid" ? entry.colour : PATTERNS[entry.pattern];
}

/** @param {Layer} layer @param {number} value */
export const classOf = (layer, value) => layer.legend.classes.find((entry) => entry.value === value);

/** @param {import("./dom.js").Child[]} shapes drawn in a box of 22 by 14 */
export const keyPicture = (...shapes) => svg("svg", { class: "swatch", "aria-hidden": "true" }, ...shapes);

/** @param {string} paint */
export const swatch = (paint) => keyPicture(svg("rect", { width: "100%", height: "100%", fill: paint }));

/** @param {[Element, string][]} entries @param {string} [look] */
export function keyList(entries, look = "") {
  const items = entries.map(([picture, label]) => html("li", {}, picture, label));
  return html("ul", { class: `legend ${look}` }, ...items);
}

/** The worst first, and one entry for every kind of missing data. @param {Layer} layer */
export function classEntries(layer) {
  const known = layer.legend.classes.filter((entry) => entry.pattern !== "dots");
  const ordered = layer.group === "Icing" ? known.toReversed() : known;
  /** @type {[Element, string][]} */
  const entries = ordered.map((entry) => [swatch(paintOf(entry)), entry.label]);
  if (layer.kind === "continuous")
    entries.push([swatch(IMAGERY), layer.group === "Icing" ? "No icing seen" : "No value"]);
  entries.push([swatch(STIPPLE), "No data"]);
  return entries;
}

/** Stops are evenly spaced, as on the product images. @param {Layer} layer */
function ramp(layer) {
  const { stops } = layer.legend;
  const last = stops.length - 1;
  const along = (/** @type {number} */ i) => `${(100 * i) / last}%`;
  const names = stops.map(({ value }) =>
    layer.unit === "m" ? thousandsOfFeet(value) : inPilotUnits(layer, value),
  );
  return svg(
    "svg",
    {
      class: "ramp",
      role: "img",
      "aria-label": `Colours from ${names[0]} to ${names[last]} ${pilotUnit(layer)}`,
    },
    svg(
      "linearGradient",
      { id: "ramp" },
      ...stops.map(({ colour }, i) => svg("stop", { offset: along(i), "stop-color": colour })),
    ),
    svg("rect", { width: "100%", height: 14, rx: 3, fill: "url(#ramp)" }),
    ...names.map((name, i) => {
      const anchor = i === 0 ? "start" : i === last ? "end" : "middle";
      return svg("text", { x: along(i), y: 28, "text-anchor": anchor }, name);
    }),
  );
}

/** @param {Layer} layer @param {boolean} isAtAltitude */
export function legendOf(layer, isAtAltitude) {
  const entries = classEntries(layer);
  if (isAtAltitude) entries.push([swatch(GRID), "Below ground"]);
  return [
    layer.kind !== "classes" && html("p", { class: "muted" }, layer.description),
    layer.legend.stops.length > 0 && ramp(layer),
    keyList(entries),
  ];
}
