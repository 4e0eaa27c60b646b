// An answer of the outlook, in the legend's words and colours.
import { outlookPaint } from "../shared/legend.js";
import { layerNamed } from "./state.js";
import { OPENING_LAYER } from "./view.js";

/** @typedef {Pick<Graded, "status" | "severity">} Grade */

export const GAPS = ["unknown", "no_data", "below_ground"];

/** @type {Record<string, string>} */
const HEADLINES = {
  unknown: "Icing unknown",
  no_data: "No data",
  below_ground: "Below ground",
  none: "No icing expected",
  trace: "Trace icing",
  light: "Light icing",
  moderate: "Moderate icing",
  severe: "Severe icing",
  ungraded: "Icing, severity unknown",
};

/** @type {Record<string, string>} */
export const SOURCE_WORDS = {
  satellite: "Satellite",
  cip: "NOAA analysis",
  ifi: "NOAA forecast",
  model: "Weather model",
  metar: "Airport report",
  pirep: "Pilot report",
};

/** The name of its entry in the severity legend. @param {Grade} answer */
export const gradeOf = ({ status, severity }) => (status === "ok" ? (severity ?? "ungraded") : status);

/** @param {Grade} answer */
export const hasIce = (answer) => answer.status === "ok" && answer.severity !== "none";

/** @param {Grade} answer */
export const gradeWords = (answer) => HEADLINES[gradeOf(answer)] ?? HEADLINES.no_data;

/** An SVG paint. @param {Grade} answer */
export const gradePaint = (answer) =>
  outlookPaint(layerNamed(OPENING_LAYER)?.outlook?.entries.find(({ name }) => name === gradeOf(answer)));
