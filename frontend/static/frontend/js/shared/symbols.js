// The standard icing symbols: a cup, with one stroke for each step of intensity.
// Strokes that stop short of the cup mark the steps in between.
import { svg } from "./dom.js";

export const SYMBOL_SIZE_PX = 28;
const DISC_RADIUS_PX = 12.5;
const STROKE_PX = 1.7;
const CUP = "M6.5 9.5a7.5 7.5 0 0 0 15 0";
const LIGHT = { ink: "#12509e", disc: "#ffffff" };
const MODERATE = { ink: "#a01263", disc: "#ffffff" };
const SEVERE = { ink: "#ffffff", disc: "#a01263" };

/** From least to most. @type {Record<string, {words: string, path: string, ink: string, disc: string}>} */
export const INTENSITIES = {
  NEG: {
    words: "No icing",
    path: "M9 14a5 5 0 1 0 10 0a5 5 0 1 0-10 0M8.5 20.5l11-13",
    ink: "#46525f",
    disc: "#ffffff",
  },
  TRC: { words: "Trace", path: CUP, ...LIGHT },
  "TRC-LGT": { words: "Trace to light", path: `${CUP}M14 8v5.5`, ...LIGHT },
  LGT: { words: "Light", path: `${CUP}M14 11v11`, ...LIGHT },
  "LGT-MOD": { words: "Light to moderate", path: `${CUP}M12 8v5.5M16 8v5.5`, ...MODERATE },
  MOD: { words: "Moderate", path: `${CUP}M12 11v11M16 11v11`, ...MODERATE },
  "MOD-SEV": { words: "Moderate to severe", path: `${CUP}M10.7 7.5v5M14 7.5v5M17.3 7.5v5`, ...SEVERE },
  SEV: { words: "Severe", path: `${CUP}M10.7 11v11M14 11v11M17.3 11v11`, ...SEVERE },
};

/** For a pilot who spoke of ice and gave no intensity. */
export const UNSTATED = "UNSTATED";
/** @type {typeof INTENSITIES} */
export const SYMBOLS = {
  ...INTENSITIES,
  [UNSTATED]: {
    words: "Icing, intensity not given",
    path: `${CUP}M14 11v.1`,
    ink: "#332400",
    disc: "#ffd666",
  },
};

/** @param {Pick<PilotReport, "intensity">} report */
export const symbolName = (report) => report.intensity ?? UNSTATED;

/** Higher for worse reports, which are drawn on top and listed first. @param {Pick<PilotReport, "intensity">} report */
export function severity({ intensity }) {
  const names = Object.keys(INTENSITIES);
  // Ice of no stated intensity must hide neither under light ice nor over moderate.
  return intensity ? names.indexOf(intensity) : names.indexOf("MOD") - 0.5;
}

/** Of equals, the newest first. @param {PilotReport[]} reports */
export const worstFirst = (reports) =>
  reports.toSorted((a, b) => severity(b) - severity(a) || Date.parse(b.time) - Date.parse(a.time));

/** @param {string} name @param {number} [sizePx] @param {import("./dom.js").Attributes} [attributes] */
export function symbolSvg(name, sizePx = 22, attributes = {}) {
  const { path, ink, disc } = SYMBOLS[name];
  const centre = SYMBOL_SIZE_PX / 2;
  const viewBox = `0 0 ${SYMBOL_SIZE_PX} ${SYMBOL_SIZE_PX}`;
  return svg(
    "svg",
    { class: "report-symbol", width: sizePx, height: sizePx, viewBox, "aria-hidden": "true", ...attributes },
    svg("circle", { cx: centre, cy: centre, r: DISC_RADIUS_PX, fill: disc, stroke: ink }),
    svg("path", { d: path, fill: "none", stroke: ink, "stroke-width": STROKE_PX, "stroke-linecap": "round" }),
  );
}

/** @param {OffscreenCanvasRenderingContext2D} context @param {string} name */
export function drawSymbol(context, name) {
  const { path, ink, disc } = SYMBOLS[name];
  Object.assign(context, { fillStyle: disc, strokeStyle: ink, lineCap: "round" });
  context.arc(SYMBOL_SIZE_PX / 2, SYMBOL_SIZE_PX / 2, DISC_RADIUS_PX, 0, 2 * Math.PI);
  context.fill();
  context.stroke();
  context.lineWidth = STROKE_PX;
  context.stroke(new Path2D(path));
}
