// Puts what is wrong with a flight beside the field that holds it.
import { byId, typed } from "../shared/dom.js";

const form = typed("route-form", HTMLFormElement);

/** By the API's names, which are the fields' too: its title, and the line that takes its errors. */
const FIELDS = {
  path: ["", "route-path-error"],
  aircraft: ["Aircraft: ", "route-plan-error"],
  altitude_ft: ["Cruise: ", "route-plan-error"],
  departure: ["Departure: ", "route-plan-error"],
  speed_kt: ["Airspeed: ", "route-figures-error"],
  climb_fpm: ["Climb: ", "route-figures-error"],
  descent_fpm: ["Descent: ", "route-figures-error"],
  ceiling_ft: ["Ceiling: ", "route-figures-error"],
};
const NAMED = new RegExp(`(?:^| )(${Object.keys(FIELDS).join("|")}): `);

/** @param {string} name */
export const fieldNamed = (name) => /** @type {HTMLInputElement} */ (form.elements.namedItem(name));

/** @param {boolean} isShown */
export function showFigures(isShown) {
  byId("route-figures").hidden = !isShown;
  byId("route-more").ariaExpanded = String(isShown);
}

/** Replaces those shown. @param {Record<string, string>} errors by field */
export function showErrors(errors) {
  for (const [, lineId] of Object.values(FIELDS)) byId(lineId).replaceChildren();
  for (const [name, [title, lineId]] of Object.entries(FIELDS)) {
    fieldNamed(name).ariaInvalid = errors[name] ? "true" : null;
    if (!errors[name]) continue;
    byId(lineId).append(`${title}${errors[name]} `);
    if (lineId === "route-figures-error") showFigures(true);
    byId("route").scrollTo({ top: 0 });
  }
}

/** What names no parameter is about the route. @param {string} detail the API's sentence */
export function showRefusal(detail) {
  const [path, ...named] = detail.split(NAMED);
  const pairs = named.flatMap((name, i) => (i % 2 ? [] : [[name, named[i + 1]]]));
  showErrors({ path, ...Object.fromEntries(pairs) });
}
