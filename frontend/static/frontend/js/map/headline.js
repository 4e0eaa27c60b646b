// The card's one answer, with the altitude that it is for.
import { html } from "../shared/dom.js";
import { feet } from "../shared/format.js";
import { swatch } from "../shared/legend.js";

/** @param {string} paint @param {string} words @param {number | null} altitude */
export function headline(paint, words, altitude) {
  const scope = altitude === null ? "Worst at any altitude" : `At ${feet(altitude)}`;
  return html(
    "div",
    { class: "verdict" },
    swatch(paint),
    html("p", { class: "scope" }, scope),
    html("p", { class: "headline" }, words),
  );
}
