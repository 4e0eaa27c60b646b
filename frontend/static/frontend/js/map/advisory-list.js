// The official advisories in words, and the look of each kind.
import { getJson } from "../shared/api.js";
import { html, notice, svg } from "../shared/dom.js";
import { zulu } from "../shared/format.js";
import { keyPicture } from "../shared/legend.js";

const SIGMET = { colour: "#c4320a", widthPx: 3, dashes: [1, 0] };
const AIRMET = { colour: "#6b21a8", widthPx: 2.2, dashes: [3, 1.5] };
const FREEZING = { colour: "#3a4756", widthPx: 1.4, dashes: [1, 2] };
/** @type {Record<string, typeof SIGMET & {title: string}>} */
export const ADVISORY_LOOKS = {
  gairmet_freezing_level: { ...FREEZING, title: "0°C" },
  gairmet_multiple_freezing_levels: { ...FREEZING, title: "Several 0°C" },
  gairmet_ice: { ...AIRMET, title: "G-AIRMET" },
  airmet_ice: { ...AIRMET, title: "AIRMET" },
  sigmet_convective: { ...SIGMET, dashes: [4, 1, 1, 1], title: "Convective SIGMET" },
  sigmet_ice: { ...SIGMET, title: "SIGMET" },
};

export const NOT_LOADED = "The advisories did not load, so some may be in force.";

/** Freezing levels warn of nothing by themselves. @param {Advisory} advisory */
export const isWarning = ({ kind }) => !kind.includes("freezing_level");

/** @param {Advisory} advisory @param {number | null} altitude */
export const spansAltitude = ({ base_ft, top_ft }, altitude) =>
  altitude === null || (altitude >= (base_ft ?? 0) && altitude <= (top_ft || Infinity));

/** @param {Advisory} advisory */
function row({ kind, text, end }) {
  const { colour, widthPx, dashes } = ADVISORY_LOOKS[kind] ?? SIGMET;
  const look = {
    stroke: colour,
    "stroke-width": widthPx,
    "stroke-dasharray": dashes.map((dash) => dash * widthPx).join(),
  };
  const ground = svg("rect", { width: "100%", height: "100%", class: "chart-ground" });
  const picture = keyPicture(ground, svg("line", { x1: 0, x2: "100%", y1: 7, y2: 7, ...look }));
  return html("li", {}, picture, html("span", {}, `${text} Until ${zulu(end)}.`));
}

/**
 * "None" is said only where the server holds them all.
 * @param {Advisory[]} advisories @param {string | null} lack why there may be others @param {number | null} altitude
 */
export function advisoryList(advisories, lack, altitude) {
  const warnings = advisories.filter(isWarning);
  const [here, elsewhere] = [true, false].map((spans) =>
    warnings.filter((each) => spansAltitude(each, altitude) === spans),
  );
  /** @param {Advisory[]} listed */
  const list = (listed) => listed.length > 0 && html("ul", { class: "advisory-list" }, ...listed.map(row));
  return [
    list(here),
    !lack && !here.length && html("p", {}, elsewhere.length ? "None at this altitude." : "None in force."),
    lack && html("p", { class: "lacking" }, lack),
    elsewhere.length > 0 && html("p", { class: "muted" }, "At other altitudes:"),
    list(elsewhere),
  ];
}

/** @typedef {Record<"warning" | "list", import("../shared/dom.js").Child>} AdvisoryParts */

/**
 * For the card: a line to stand under its headline, and the list. It never fails.
 * @param {import("../shared/api.js").Query & {altitude_ft: number | null}} query @returns {Promise<AdvisoryParts>}
 */
export async function advisoriesAt({ altitude_ft, ...query }) {
  /** @type {Pick<Advisories, "results" | "notice">} */
  const { results, notice: lack } = await getJson("advisories/", query).catch(() => ({
    results: [],
    notice: NOT_LOADED,
  }));
  const titles = new Set(
    results
      .filter((each) => spansAltitude(each, altitude_ft))
      .map(({ kind }) => ADVISORY_LOOKS[kind]?.title ?? "Advisory"),
  );
  return {
    warning: titles.size > 0 && notice("caution", `${[...titles].join(" and ")} in force here.`),
    list: html(
      "div",
      { class: "advisories" },
      html("h3", {}, "Official U.S. advisories"),
      ...advisoryList(results, lack, altitude_ft),
    ),
  };
}
