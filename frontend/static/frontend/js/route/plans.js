// The better plan: minutes in ice at other altitudes and departures. A tap applies one.
import { state, update, watch } from "../map/state.js";
import { addressOf } from "../map/timeline.js";
import { explain, getJson, newestOnly } from "../shared/api.js";
import { button, byId, fill, html, svg } from "../shared/dom.js";
import { feet, whole, zulu } from "../shared/format.js";
import { conditionPaint, conditionWords, wholeMinutes } from "./conditions.js";

const KEY = "Minutes in ice, with the climb and descent. ★ best, ? part unknown, L large drops, A advisory.";
/** @type {Record<string, [number, number]>} */
const ARROWS = { ArrowUp: [-1, 0], ArrowDown: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1] };

const holder = byId("route-plans");

/** @param {PlanCell} cell */
function apply({ altitude_ft, departure }) {
  const time = departure === state.briefing?.departure ? state.time : addressOf(Date.parse(departure));
  update({ altitude: altitude_ft, time, isPlaying: false });
  byId("route-heading").focus({ preventScroll: true });
  byId("route-heading").scrollIntoView();
}

/** @param {PlanCell} cell */
const planWords = ({ altitude_ft, departure }) => `${feet(altitude_ft)} at ${zulu(departure)}`;

/** @param {PlanCell} cell @param {PlanCell | null} best */
function cellButton(cell, best) {
  const { minutes_in_ice: ice, minutes_unknown: unknown, condition } = cell;
  const isBest = cell.altitude_ft === best?.altitude_ft && cell.departure === best.departure;
  const words = [
    ice > 0 && `${wholeMinutes(ice)} min in ice`,
    conditionWords(condition).toLowerCase(),
    unknown > 0 && `${wholeMinutes(unknown)} min unknown`,
    cell.has_large_drops && "large drops",
    cell.in_advisory && "in an advisory",
    isBest && "best",
  ];
  const label = `${planWords(cell)}: ${words.filter(Boolean).join(", ")}`;
  const marks = `${isBest ? "★" : ""}${cell.has_large_drops ? "L" : ""}${cell.in_advisory ? "A" : ""}`;
  return button(
    {
      title: label,
      "aria-current": cell.is_filed && "true",
      "data-condition": condition,
      tabindex: -1,
    },
    () => apply(cell),
    svg(
      "svg",
      { "aria-hidden": "true" },
      svg("rect", { width: "100%", height: "100%", fill: conditionPaint(condition) }),
    ),
    // Unknown must never read as 0.
    html(
      "strong",
      { "aria-hidden": "true" },
      `${ice || !unknown ? wholeMinutes(ice) : ""}${unknown ? "?" : ""}`,
    ),
    marks && html("small", { "aria-hidden": "true" }, marks),
    html("span", { class: "visually-hidden" }, label),
  );
}

/** One tab stop, and arrow keys between the cells. @param {HTMLButtonElement[][]} rows @param {KeyboardEvent} event */
function move(rows, event) {
  const [down, along] = ARROWS[event.key] ?? [];
  const from = /** @type {HTMLButtonElement} */ (event.target);
  const row = rows.findIndex((cells) => cells.includes(from));
  const next = rows[row + down]?.[rows[row].indexOf(from) + along];
  if (!next) return;
  event.preventDefault();
  [from.tabIndex, next.tabIndex] = [-1, 0];
  next.focus();
}

/** @param {PlanGrid} plans */
function showGrid({ cells, departures, best, words }) {
  const sentence = html("p", { class: "plan-words" }, words);
  if (!cells.length) return void fill(holder, sentence);
  const highestFirst = cells.toReversed();
  const buttons = highestFirst.map((row) => row.map((cell) => cellButton(cell, best)));
  const own = buttons.flat().find(({ ariaCurrent }) => ariaCurrent) ?? buttons[buttons.length - 1][0];
  own.tabIndex = 0;
  const times = departures.map((time) => html("th", { scope: "col" }, zulu(time).replace(/\D/g, "")));
  const rows = buttons.map((row, i) =>
    html(
      "tr",
      {},
      html("th", { scope: "row" }, whole(highestFirst[i][0].altitude_ft)),
      ...row.map((cell) => html("td", {}, cell)),
    ),
  );
  const table = html(
    "table",
    { "aria-label": "Minutes in ice, by cruise altitude and departure" },
    html("thead", {}, html("tr", {}, html("th", { scope: "col" }, "ft \\ Z"), ...times)),
    html("tbody", {}, ...rows),
  );
  table.addEventListener("keydown", (event) => move(buttons, event));
  const frame = html("div", { class: "plan-grid" }, table);
  fill(
    holder,
    sentence,
    best &&
      !best.is_filed &&
      button({ class: "button screen-only" }, () => apply(best), `Brief ${planWords(best)}`),
    frame,
    html(
      "p",
      { class: "muted" },
      KEY,
      own.ariaCurrent ? " Yours is framed." : " Your own cruise is too low or too high to be offered.",
    ),
  );
  frame.scrollTop +=
    own.getBoundingClientRect().top - frame.getBoundingClientRect().top - frame.clientHeight / 2;
}

/** @type {Promise<unknown>} */
let coming = Promise.resolve();

/** Ends when the grid is in, or has failed. */
export const plansShown = () => coming;

/** The grid takes longer than the briefing, so it is asked for after it. */
export function followPlans() {
  let drawn = "";
  /** @param {string} words @param {boolean} isBusy */
  const say = (words, isBusy) => {
    drawn = "";
    fill(holder, html("p", { class: "muted" }, words)).ariaBusy = String(isBusy);
  };
  const hear = newestOnly(
    (/** @type {Flight} */ { plans }) => {
      holder.ariaBusy = "false";
      // Drawn again, it would lose its reader's place.
      if (plans && JSON.stringify(plans) !== drawn) showGrid(plans);
      drawn = JSON.stringify(plans);
    },
    (error) => say(`No other plans. ${explain(error)} Press Brief to try again.`, false),
  );
  let shownFor = "";
  watch(["briefing", "isPlaying"], () => {
    const { briefing, isPlaying } = state;
    hear(null);
    const query = briefing && { ...briefing.pin, known_at: briefing.known_at, inputs: null };
    const question = JSON.stringify([query, briefing?.pin.inputs, isPlaying]);
    const isSame = question === shownFor && drawn;
    shownFor = question;
    if (!query || isPlaying) return say("Pause the loop to see other plans.", false);
    if (!isSame) say("Flying the other altitudes and times…", true);
    coming = hear(getJson("flight/", { ...query, plans: "true", section: "false" }));
  });
}
