// Adding a flight, by hand or from a briefing's link, and editing or removing one.
import { byId, fill, html, notice, typed } from "../shared/dom.js";
import { MINUTE_MS } from "../shared/timing.js";
import { board, refresh } from "./board.js";
import { attempt, onSubmit, send } from "./requests.js";
import { LIMITS } from "./words.js";

const dialog = typed("flight-dialog", HTMLDialogElement);
const form = typed("flight-form", HTMLFormElement);
const FIELDS = /** @type {const} */ ([
  "name",
  "path",
  "altitude_ft",
  "departure",
  "aircraft",
  "speed_kt",
  "limit",
]);
const USUAL_LEAD_MS = 30 * MINUTE_MS;

/** @type {WatchedFlight | null} */
let edited = null;

/** @param {string} name */
const field = (name) => /** @type {HTMLInputElement} */ (form.elements.namedItem(name));

/** @param {[string | number, string][]} choices */
const options = (choices) => choices.map(([value, label]) => html("option", { value }, label));

/** The choice shows only to an account that has several. @param {HTMLFormElement} holder */
export function offerBoards(holder, isOffered = true) {
  const boards = board.account?.boards ?? [];
  const label = /** @type {HTMLElement} */ (holder.querySelector("[data-board]"));
  label.hidden = !isOffered || boards.length < 2;
  fill(
    /** @type {HTMLElement} */ (label.querySelector("select")),
    ...options(boards.map(({ id, name, is_shared }) => [id, is_shared ? `${name} (shared)` : "Only mine"])),
  );
}

/** A time with no zone is UTC, as on the server. @param {string} time @returns {string} for the field */
function utcMinute(time) {
  const ms = Date.parse(/(Z|[+-]\d\d:\d\d)$/i.test(time) ? time : `${time}Z`);
  return Number.isNaN(ms) ? "" : new Date(ms).toISOString().slice(0, 16);
}

/** @param {Partial<Record<keyof WatchPlan, string | number | null>>} plan */
function open(plan) {
  fill(field("limit"), ...options(Object.entries(LIMITS)));
  const presets = board.aircraft.map(({ name, label }) => /** @type {[string, string]} */ ([name, label]));
  fill(field("aircraft"), ...options(edited ? presets : [["", "To suit the altitude"], ...presets]));
  offerBoards(form, !edited);
  form.reset();
  for (const name of FIELDS) {
    const value = String(plan[name] ?? "");
    if (value) field(name).value = name === "departure" ? utcMinute(value) : value;
  }
  fill(byId("flight-title"), edited ? "Edit the flight" : "Watch a flight");
  fill(byId("flight-submit"), edited ? "Save" : "Watch");
  fill(byId("flight-problem"));
  byId("flight-remove").hidden = !edited;
  dialog.showModal();
}

/** @param {WatchedFlight} flight */
export function editFlight(flight) {
  edited = flight;
  open(flight);
}

/** @param {Record<string, string>} given */
function addFlight(given = {}) {
  edited = null;
  const nowMs = Date.parse(board.account?.time ?? "") || Date.now();
  open({ departure: new Date(nowMs + USUAL_LEAD_MS).toISOString(), ...given });
}

async function save() {
  /** @type {Record<string, string | null>} */
  const plan = Object.fromEntries(FIELDS.map((name) => [name, field(name).value || null]));
  if (!plan.aircraft) delete plan.aircraft;
  // The field has no seconds, and a flight is known by its departure.
  if (edited && plan.departure === utcMinute(edited.departure)) delete plan.departure;
  /** @type {WatchedFlight} */
  const flight = await (edited
    ? send("PATCH", `${edited.id}/`, plan)
    : send("POST", "", { ...plan, board: field("board").value || undefined }));
  fill(
    byId("outcome"),
    flight.ended_at && notice("caution", `${flight.name} has landed, so it is not watched.`),
  );
  await finish();
  document.querySelector(`[data-flight="${flight.id}"] a`)?.scrollIntoView({ block: "nearest" });
}

async function remove() {
  if (!edited || !confirm(`Stop watching ${edited.name}? Its record stays.`)) return;
  await send("DELETE", `${edited.id}/`);
  await finish();
}

async function finish() {
  await refresh();
  dialog.close();
}

/** "Watch this flight" on the map leads here. */
export function openLinkedFlight() {
  const given = Object.fromEntries(new URLSearchParams(location.search));
  if (!given.path) return;
  const preset = board.aircraft.find(({ name }) => name === given.aircraft);
  // Or it would stay behind when another aircraft is chosen.
  if (Number(given.speed_kt) === preset?.speed_kt) delete given.speed_kt;
  history.replaceState(null, "", location.pathname);
  addFlight(given);
}

export function followFlightForm() {
  byId("add").addEventListener("click", () => addFlight());
  byId("flight-remove").addEventListener("click", () => attempt(remove, byId("flight-problem")));
  onSubmit(form, byId("flight-problem"), save);
}
