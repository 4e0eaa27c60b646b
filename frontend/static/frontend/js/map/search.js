// Finds an airport or navaid, goes there and describes the column above it.
import { explain, getJson, newestOnly } from "../shared/api.js";
import { byId, fill, html, typed } from "../shared/dom.js";
import { debounced } from "../shared/timing.js";
import { update } from "./state.js";

const TYPING_PAUSE_MS = 150;

const input = typed("search-text", HTMLInputElement);
const list = byId("search-results");
const toggle = byId("search-toggle");

/** @type {Place[]} */
let places = [];
let active = 0;
/** The text that `places` answers, so that Enter never takes a suggestion for older text. */
let answered = "";
let isEnterWaiting = false;

/** @param {Place[]} found @param {string} [message] */
function suggest(found, message = "") {
  places = found;
  const options = found.map(({ name, label, city, state, country }, i) => {
    const town = [city, state || country].filter(Boolean).join(", ");
    const option = html(
      "li",
      { id: `place-${i}`, role: "option" },
      html("strong", {}, name),
      html("span", {}, label, town && html("small", {}, town)),
    );
    option.addEventListener("click", () => pick(found[i]));
    return option;
  });
  fill(list, ...options).hidden = !found.length;
  input.ariaExpanded = String(found.length > 0);
  byId("search-message").textContent = message;
  highlight(0);
}

/** @param {number} index */
function highlight(index) {
  active = places.length ? (index + places.length) % places.length : 0;
  for (const [i, option] of [...list.children].entries()) option.ariaSelected = String(i === active);
  if (places.length) input.setAttribute("aria-activedescendant", `place-${active}`);
  else input.removeAttribute("aria-activedescendant");
}

const ask = newestOnly(
  (/** @type {{text: string, results: Place[]}} */ { text, results }) => {
    answered = text;
    suggest(results, results.length ? "" : "No airport or navaid matches.");
    if (isEnterWaiting && results.length) pick(results[0]);
    isEnterWaiting = false;
  },
  (error) => suggest([], explain(error)),
);

function search() {
  const text = input.value.trim();
  if (text) ask(getJson("places/", { q: text }).then(({ results }) => ({ text, results })));
  else dismiss();
}

function dismiss() {
  ask(null);
  answered = "";
  isEnterWaiting = false;
  suggest([]);
}

/** @param {Place} place */
function pick({ name, label, lon, lat }) {
  input.value = "";
  dismiss();
  toggle.ariaExpanded = "false";
  update({
    point: [lon, lat],
    place: `${name} · ${label}`,
    report: null,
    destination: { centre: [lon, lat] },
  });
  byId("inspector").focus();
}

/** @param {KeyboardEvent} event */
function onKey(event) {
  if (event.key === "ArrowDown") highlight(active + 1);
  else if (event.key === "ArrowUp") highlight(active - 1);
  else if (event.key === "Escape") dismiss();
  else if (event.key !== "Enter") return;
  else if (answered === input.value.trim() && places.length) pick(places[active]);
  else {
    isEnterWaiting = true;
    search();
  }
  event.preventDefault();
}

export function startSearch() {
  input.addEventListener("input", debounced(search, TYPING_PAUSE_MS));
  input.addEventListener("keydown", onKey);
  input.addEventListener("blur", dismiss);
  // Keeps the focus in the field, so that the list is still there when the click lands.
  list.addEventListener("mousedown", (event) => event.preventDefault());
  toggle.addEventListener("click", () => {
    toggle.ariaExpanded = String(toggle.ariaExpanded !== "true");
    input.focus();
  });
}
