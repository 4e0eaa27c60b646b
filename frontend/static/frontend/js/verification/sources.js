// The scoreboard's sources and scores, as the page names them.
import { whole } from "../shared/format.js";

/** @type {Record<string, string>} */
export const SOURCE_TITLES = {
  outlook: "Outlook",
  cip: "CIP",
  ifi: "IFI",
  advisory: "G-AIRMETs",
  satellite: "Satellite",
  model: "Model",
  metar: "METARs",
  pirep: "Other pilots",
};

/** @type {Record<ChanceScoreName, {title: string, isShare?: boolean}>} */
export const CHANCE_SCORES = {
  auc: { title: "ROC area" },
  brier: { title: "Brier score" },
  brier_skill: { title: "Brier skill" },
  pody: { title: "PODY", isShare: true },
  podn: { title: "PODN", isShare: true },
  tss: { title: "TSS" },
  volume: { title: "Air warned", isShare: true },
};

/** @param {number | null} value */
export const shareText = (value) => (value === null ? "–" : `${whole(100 * value)}%`);

/** @param {number | null} value */
export const decimalText = (value) => (value === null ? "–" : value.toFixed(3).replace("-", "−"));

/** @param {number} minutes */
export const leadText = (minutes) => (minutes < 120 ? `${minutes} min` : `${minutes / 60} h`);

/** @param {Judged} judged */
export function winnerText({ winner, enough }) {
  if (winner) return SOURCE_TITLES[winner];
  return enough ? "Not clear" : "Too few reports";
}
