// The scores: their names, and the cards that show them.
import { html } from "../shared/dom.js";
import { counted } from "../shared/format.js";

/** @typedef {keyof Skill | "podl" | "podm" | "unknown_share"} ScoreName */
/** @typedef {{scope: "column" | "altitude", unknown: "without_unknown" | "unknown_as_miss"}} Reading */

/** @type {Record<ScoreName, {title: string, code: string, isSigned?: boolean}>} */
export const SCORES = {
  pody: { title: "Icing found", code: "PODY" },
  podn: { title: "No icing found", code: "PODN" },
  pofa: { title: "False alarms", code: "POFA" },
  unknown_share: { title: "Unknown", code: "" },
  tss: { title: "True skill", code: "TSS", isSigned: true },
  ss: { title: "Skill score", code: "SS", isSigned: true },
  podl: { title: "Light graded right", code: "PODL" },
  podm: { title: "Moderate+ graded right", code: "PODM" },
};

/** @param {ScoredGroup} group @param {Reading} reading @param {ScoreName} name */
export function rateOf(group, { scope, unknown }, name) {
  return { ...group[scope], ...group[scope][unknown] }[name];
}

/** @param {ScoreName} name @param {number | null} value */
export function scoreText(name, value) {
  if (value === null) return "–";
  return SCORES[name].isSigned ? value.toFixed(2).replace("-", "−") : `${Math.round(100 * value)}%`;
}

/** @param {ScoreName} name @param {Rate} rate */
export function intervalText(name, { value, low, high, count }) {
  if (value === null) return "Too few reports to say";
  return `${scoreText(name, low)} to ${scoreText(name, high)}, ${counted(count, "report")}`;
}

/** @param {ScoredGroup} group @param {Reading} reading */
export function scoreCards(group, reading) {
  return /** @type {ScoreName[]} */ (Object.keys(SCORES)).map((name) => {
    const rate = rateOf(group, reading, name);
    return html(
      "li",
      { class: "panel", "data-score": name },
      html("h3", {}, `${SCORES[name].title} `, html("span", {}, SCORES[name].code)),
      html("strong", {}, scoreText(name, rate.value)),
      html("p", {}, intervalText(name, rate)),
    );
  });
}
