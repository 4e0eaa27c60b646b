// Keeps the briefing in step with the flight and the map's time. An answer to another question is marked or taken away.
import { state, update, watch } from "../map/state.js";
import { parseTime } from "../map/timeline.js";
import { ApiError, explain, getJson, newestOnly } from "../shared/api.js";
import { byId, fill } from "../shared/dom.js";
import { isoTime, zulu } from "../shared/format.js";
import { debounced, MINUTE_MS } from "../shared/timing.js";
import { showErrors, showRefusal } from "./field-errors.js";

/** @typedef {import("../shared/api.js").Query} Query */

/** @type {AircraftFigure[]} */
export const FIGURES = ["speed_kt", "climb_fpm", "descent_fpm", "ceiling_ft"];

const SETTLE_MS = 120;
const HELP = "Type the route as filed, open a plan file, or draw on the map.";
const AGAIN = "Press Brief to try again.";
const SPEED_AND_LEVEL = /\b[NKM]\d{3,4}[FASM]\d{3,4}\b/i;
/** Any will do to learn the terrain and the aircraft. */
const TRIAL_CRUISE_FT = 5000;

/** The last question put with the inputs that were held then, the one on the screen, and the one that a pin is for. */
const questions = { asked: "", answered: "", pinned: "" };
/** @type {((flight: Flight | null) => void)[]} */
let waiting = [];

export const chosenCruise = () => state.altitude ?? (state.flight.cruise_ft || null);

/** Whether the page chose the cruise. */
export const isCruiseAssumed = () => !chosenCruise() && !SPEED_AND_LEVEL.test(state.route ?? "");

/** The map's time, even before the map has got there. A link names an image by its minute alone. */
export function chosenDepartureMs() {
  const { time, moment, outlook, flight } = state;
  if (time === null) return moment?.address === null ? moment.ms : Date.parse(outlook?.present ?? "") || null;
  const ms = parseTime(time);
  if (Number.isNaN(ms)) return moment?.ms ?? null;
  return moment && !flight.inputs && Math.abs(moment.ms - ms) < MINUTE_MS ? moment.ms : ms;
}

/** @returns {Query | null} */
function chosenQuery() {
  const { route, flight, corridor, knownAt, isDrawing } = state;
  if (!route || (isDrawing && !route.includes(" "))) return null;
  const departureMs = chosenDepartureMs();
  return {
    path: route.trim().toUpperCase().replace(/\s+/g, " "),
    altitude_ft: String(chosenCruise() ?? ""),
    departure: departureMs && isoTime(departureMs),
    aircraft: flight.aircraft || "",
    ...Object.fromEntries(FIGURES.map((name) => [name, flight[name] || ""])),
    corridor_nm: corridor,
    known_at: knownAt,
  };
}

/** With no cruise, half the ceiling, or what clears the terrain. @param {Query} query @returns {Promise<Flight>} */
async function fetchBriefing(query) {
  if (!isCruiseAssumed()) return getJson("flight/", { ...query, inputs: state.flight.inputs });
  /** @type {Flight} */
  const trial = await getJson("flight/", { ...query, altitude_ft: TRIAL_CRUISE_FT, section: "false" });
  const lowestFt = Math.max(trial.lowest_clear_ft, trial.aircraft.ceiling_ft / 2);
  return getJson("flight/", { ...query, altitude_ft: 1000 * Math.ceil(lowestFt / 1000) });
}

/** @param {string} text @param {"help" | "waiting" | "failed"} [tone] */
function say(text, tone = "help") {
  fill(byId("route-message"), text).dataset.tone = tone;
  byId("route-message").ariaBusy = byId("route-briefing").ariaBusy = String(tone === "waiting");
}

/** @param {Flight | null} briefing @param {string} question that it answers */
function settle(briefing, question) {
  questions.answered = question;
  update({ briefing });
  for (const resolve of waiting) resolve(briefing);
  waiting = [];
}

const hear = newestOnly(
  (/** @type {{flight: Flight, question: string}} */ { flight, question }) => {
    say("");
    settle(flight, question);
  },
  (error) => {
    const { briefing } = state;
    const isRefused = error instanceof ApiError && error.status === 400;
    // Out of reach of the server, the last answer for this same flight is better than none.
    if (briefing && !isRefused && questions.answered === JSON.stringify(chosenQuery())) {
      say(`Not updated since ${zulu(briefing.pin.known_at)}. ${explain(error)} ${AGAIN}`, "failed");
      return settle(briefing, questions.answered);
    }
    say(isRefused ? "" : `No briefing. ${explain(error)} ${AGAIN}`, "failed");
    if (isRefused) showRefusal(error.message);
    settle(null, "");
  },
);

const askSoon = debounced(() => {
  const query = chosenQuery();
  if (!query) return;
  const question = JSON.stringify(query);
  hear(fetchBriefing(query).then((flight) => ({ flight, question })));
}, SETTLE_MS);

function follow() {
  const { moment, outlook, isOffline, flight, briefing } = state;
  const query = chosenQuery();
  if (query && !moment && !isOffline) return say("Briefing…", "waiting");
  const question = JSON.stringify(query);
  if (flight.inputs) {
    questions.pinned ||= question;
    // The digest is that of one flight, and would call any other's inputs gone.
    if (question !== questions.pinned || !state.knownAt) return update({ flight: { ...flight, inputs: "" } });
  }
  const asked = JSON.stringify([question, outlook?.version, outlook?.present, isOffline]);
  if (asked === questions.asked) return;
  questions.asked = asked;
  hear(null);
  if (!query) {
    showErrors({});
    say(HELP);
    return settle(null, "");
  }
  if (question !== questions.answered) {
    showErrors({});
    const earlier = briefing ? ` Below is the earlier briefing, for ${zulu(briefing.departure)}.` : "";
    say(`Briefing…${earlier}`, "waiting");
  }
  askSoon();
}

export function askAgain() {
  questions.asked = "";
  if (questions.answered) say("Briefing…", "waiting");
  follow();
}

/** The briefing of the flight as it is chosen now, or null if there is none. @returns {Promise<Flight | null>} */
export const briefed = () =>
  new Promise((resolve) => {
    if (byId("route-briefing").ariaBusy === "true") waiting.push(resolve);
    else resolve(state.briefing);
  });

export function followFlight() {
  watch(
    [
      "route",
      "flight",
      "altitude",
      "corridor",
      "time",
      "moment",
      "knownAt",
      "outlook",
      "isOffline",
      "isDrawing",
    ],
    follow,
  );
}
