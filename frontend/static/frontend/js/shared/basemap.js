// A MapLibre map of land, coasts, lakes and borders, from files that ship with the product.
import { REGIONS } from "./geography.js";

export const BASEMAP_URL = new URL("../../basemap/", import.meta.url).href;
/** MapLibre reads the weight from the first name, and the browser finds the font by the second. */
export const LABEL_FONT = ["Inter Semibold", "Inter"];
/** Weather goes under this layer, and everything that annotates it goes on top. */
export const FIRST_OUTLINE = "outline-halo";
export const NO_WEBGL = "This browser has no WebGL, so it cannot draw the interactive map.";
const FINE_OUTLINES_FROM_ZOOM = 5.5;

export const [INK, HALO] = ["#14202e", "#ffffff"];
/** Weather lies on a pale chart in either theme, so that darker always means worse. */
export const CHART = { water: "#e9ebec", land: "#f8f7f2", line: "#27323f", halo: HALO };
export const LABEL_PAINT = { "text-color": INK, "text-halo-color": HALO, "text-halo-width": 1.3 };
const PALETTES = {
  dark: { water: "#0b1119", land: "#1c2530", line: "#f2f6fb", halo: "#0b1119" },
  light: { water: "#d3dce7", land: "#f1f2ef", line: "#526173", halo: "#ffffff" },
};

/** @param {number} extraPx @returns {maplibregl.ExpressionSpecification} */
function lineWidth(extraPx) {
  /** @param {number} px @returns {maplibregl.ExpressionSpecification} */
  const byKind = (px) => ["match", ["get", "kind"], ["state", "lake"], px * 0.7 + extraPx, px + extraPx];
  return ["interpolate", ["linear"], ["zoom"], 2, byKind(0.9), 8, byKind(1.5)];
}

/** @type {maplibregl.LayerSpecification[]} */
const GROUND_LAYERS = [
  { id: "water", type: "background", paint: { "background-color": "transparent" } },
  { id: "land", type: "fill", source: "land", filter: ["==", ["get", "kind"], "land"] },
  { id: "lake", type: "fill", source: "land", filter: ["==", ["get", "kind"], "lake"] },
];

/** @param {boolean} hasGround @returns {maplibregl.StyleSpecification} */
function style(hasGround) {
  const layout = /** @type {const} */ ({ "line-join": "round" });
  return {
    version: 8,
    transition: { duration: 0 },
    sources: {
      ...(hasGround && { land: { type: "geojson", data: `${BASEMAP_URL}land.geojson` } }),
      outlines: { type: "geojson", data: `${BASEMAP_URL}outlines.geojson` },
    },
    layers: [
      ...(hasGround ? GROUND_LAYERS : []),
      {
        id: FIRST_OUTLINE,
        type: "line",
        source: "outlines",
        layout,
        paint: { "line-width": lineWidth(1.6), "line-opacity": 0.5 },
      },
      {
        id: "outline",
        type: "line",
        source: "outlines",
        layout,
        paint: { "line-width": lineWidth(0), "line-opacity": 0.9 },
      },
    ],
  };
}

/** @param {maplibregl.Map} map @param {string} id @param {string | GeoJSON.Feature[]} data an address, or features */
export function setFeatures(map, id, data) {
  /** @type {string | GeoJSON.FeatureCollection} */
  const content = typeof data === "string" ? data : { type: "FeatureCollection", features: data };
  const source = /** @type {maplibregl.GeoJSONSource | undefined} */ (map.getSource(id));
  if (source) source.setData(content);
  else map.addSource(id, { type: "geojson", data: content });
}

/**
 * Adds a picture for symbols or patterns, drawn at twice its size to stay sharp.
 * @param {maplibregl.Map} map @param {string} id @param {number} sizePx
 * @param {(context: OffscreenCanvasRenderingContext2D) => void} draw
 * @param {Partial<maplibregl.StyleImageMetadata>} [options]
 */
export function addPicture(map, id, sizePx, draw, options = {}) {
  const context = canvasContext(2 * sizePx);
  context.scale(2, 2);
  draw(context);
  map.addImage(id, context.getImageData(0, 0, 2 * sizePx, 2 * sizePx), { pixelRatio: 2, ...options });
}

/** @param {number} sizePx */
export function canvasContext(sizePx) {
  const context = new OffscreenCanvas(sizePx, sizePx).getContext("2d", { willReadFrequently: true });
  if (!context) throw new Error("The browser gave no canvas");
  return context;
}

/** @param {maplibregl.Map} map @param {boolean} hasImagery */
function followTheme(map, hasImagery) {
  const paint = () => {
    const themed = document.documentElement.dataset.theme === "dark" ? PALETTES.dark : PALETTES.light;
    const { water, land, line, halo } = hasImagery ? CHART : themed;
    if (map.getSource("land")) {
      map.setPaintProperty("water", "background-color", water);
      map.setPaintProperty("land", "fill-color", land);
      map.setPaintProperty("lake", "fill-color", water);
    }
    map.setPaintProperty(FIRST_OUTLINE, "line-color", halo);
    map.setPaintProperty("outline", "line-color", line);
  };
  addEventListener("themechange", paint);
  paint();
}

/** @param {maplibregl.Map} map */
function sharpenWhenNear(map) {
  const sharpen = () => {
    if (map.getZoom() < FINE_OUTLINES_FROM_ZOOM) return;
    map.off("moveend", sharpen);
    setFeatures(map, "outlines", `${BASEMAP_URL}outlines-fine.geojson`);
  };
  map.on("moveend", sharpen);
  sharpen();
}

/**
 * North stays up. Gives null where the browser has no WebGL.
 * @param {HTMLElement} container @param {string} label
 * @param {Partial<maplibregl.MapOptions> & {hasImagery?: boolean, hasGround?: boolean}} [options]
 */
export async function createMap(container, label, { hasImagery = true, hasGround = true, ...options } = {}) {
  // Labels are drawn once, so the font must be there first.
  await document.fonts.load("600 12px Inter").catch(() => {});
  /** @type {maplibregl.Map} */
  let map;
  try {
    map = new maplibregl.Map({
      container,
      style: style(hasGround),
      bounds: REGIONS.us.bounds,
      minZoom: 1,
      maxZoom: 10,
      maxPitch: 0,
      dragRotate: false,
      attributionControl: false,
      fadeDuration: 0,
      locale: { "Map.Title": label, "ScaleControl.NauticalMiles": "NM" },
      ...options,
    });
  } catch {
    container.replaceChildren();
    return null;
  }
  map.touchZoomRotate.disableRotation();
  map.keyboard.disableRotation();
  await map.once("style.load");
  followTheme(map, hasImagery);
  sharpenWhenNear(map);
  return map;
}
