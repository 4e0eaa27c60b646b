// One report in a list, with its way to the map.
import { queryString } from "../shared/api.js";
import { html } from "../shared/dom.js";
import { dayAndTime, feet } from "../shared/format.js";

const LINKED_ZOOM = 7;

/** @param {Match | OutlookMiss} found @param {import("../shared/api.js").Query} view @param {string} words */
export function mapLink({ lat, lon, report }, view, words) {
  const map = `${lat.toFixed(3)},${lon.toFixed(3)},${LINKED_ZOOM}`;
  return html("a", { href: `/${queryString({ ...view, report, map })}` }, words);
}

/** @param {string} title @param {Pick<Match, "raw" | "time"> & {altitude_ft: number | null}} found @param {import("../shared/dom.js").Child[]} more */
export function caseItem(title, { raw, time, altitude_ft }, ...more) {
  const level = altitude_ft === null ? "" : `, ${feet(altitude_ft)}`;
  return html(
    "li",
    {},
    html("p", {}, html("strong", {}, title), `, ${dayAndTime(time)}${level}. `, ...more),
    html("p", { class: "raw-report" }, raw),
  );
}
