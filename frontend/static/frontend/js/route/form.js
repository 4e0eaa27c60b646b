// The flight as it is typed, drawn or opened from a file. Its cruise and departure are the map's altitude and time.
import { presentWord } from "../map/freshness.js";
import { closeInspector } from "../map/inspector.js";
import { state, update, watch } from "../map/state.js";
import { addressOf } from "../map/timeline.js";
import { CORRIDORS_NM } from "../map/view.js";
import { apiUrl, explain, getJson, request } from "../shared/api.js";
import { byId, fill, html, typed } from "../shared/dom.js";
import { dayAndMonth, localTime, zulu } from "../shared/format.js";
import { askAgain, chosenCruise, chosenDepartureMs, FIGURES } from "./asking.js";
import { CRUISE_FORMS, cruiseFt, DEPARTURE_FORMS, departureMs } from "./entries.js";
import { fieldNamed, showErrors, showFigures } from "./field-errors.js";

const REMEMBERED = "rimecast-aircraft";

const form = typed("route-form", HTMLFormElement);
const [path, cruise, departure, aircraft] = ["path", "altitude_ft", "departure", "aircraft"].map(fieldNamed);

/** @type {FlightOptions | null} */
let options = null;

const wordsOfRoute = () => path.value.toUpperCase().split(/\s+/).filter(Boolean);

/** @param {string} name @param {LonLat} place */
export function addWaypoint(name, place) {
  const words = wordsOfRoute();
  if (words.at(-1) !== name) update({ route: [...words, name].join(" "), lastDrawn: place });
}

/** What the user is typing, or has yet to mend, is not overwritten. @param {HTMLInputElement} field @param {string} value */
function show(field, value) {
  const isEdited =
    (field === document.activeElement || field.ariaInvalid) && field.value !== field.defaultValue;
  field.defaultValue = value;
  if (!isEdited) field.value = value;
}

/** Null if it cannot be read, or nothing if it is as shown, which keeps its day and second. */
function typedTime() {
  if (departure.value === departure.defaultValue) return {};
  const presentMs = Date.parse(state.outlook?.present ?? "") || Date.now();
  const ms = departureMs(departure.value.trim(), chosenDepartureMs() ?? presentMs, presentMs);
  return Number.isNaN(ms) ? null : { time: ms === null ? null : addressOf(ms), isPlaying: false };
}

/** Makes the form's flight the chosen one. False if a field cannot be read. */
export function submit() {
  const isAsShown = cruise.value === cruise.defaultValue;
  const altitude = cruise.value.trim() ? (isAsShown ? Number(cruise.value) : cruiseFt(cruise.value)) : null;
  const time = typedTime();
  if (!time || Number.isNaN(altitude)) {
    showErrors({
      altitude_ft: Number.isNaN(altitude) ? CRUISE_FORMS : "",
      departure: time ? "" : DEPARTURE_FORMS,
    });
    return false;
  }
  showErrors({});
  const figures = FIGURES.map((name) => [name, fieldNamed(name).value.replace(/[\s,]/g, "")]);
  const own = { aircraft: aircraft.value, ...Object.fromEntries(figures) };
  const changes = {
    route: wordsOfRoute().join(" "),
    flight: { ...state.flight, ...own, cruise_ft: String(altitude ?? "") },
    corridor: Number(fieldNamed("corridor_nm").value),
    ...(!isAsShown && { altitude }),
    ...time,
  };
  for (const field of [path, cruise, departure, ...FIGURES.map(fieldNamed)]) field.defaultValue = field.value;
  update(changes);
  showFlight();
  showDeparture();
  return true;
}

/** A pilot flies the same aircraft next time. Storage may be switched off. @param {FlightChoices} [flight] */
function remembered(flight) {
  try {
    if (flight) localStorage.setItem(REMEMBERED, JSON.stringify(flight, ["aircraft", ...FIGURES]));
    return JSON.parse(localStorage.getItem(REMEMBERED) ?? "{}");
  } catch {
    return {};
  }
}

function showFlight() {
  const { flight, briefing } = state;
  show(cruise, String(chosenCruise() ?? ""));
  cruise.placeholder = briefing ? String(briefing.altitude_ft) : "";
  const presets = options?.aircraft ?? [];
  const name = flight.aircraft ?? "";
  const preset = presets.find((each) => each.name === name);
  fill(
    aircraft,
    html("option", { value: "" }, "Automatic"),
    ...presets.map((each) => html("option", { value: each.name }, each.label)),
    name && !preset && html("option", { value: name }, name),
  ).value = name;
  for (const figure of FIGURES) {
    show(fieldNamed(figure), flight[figure] ?? "");
    fieldNamed(figure).placeholder = String((preset ?? briefing?.aircraft)?.[figure] ?? "");
  }
}

/** @param {number | null} ms */
function showLocalTime(ms) {
  const lines = ms ? [`${dayAndMonth(ms)} ${zulu(ms)}`, localTime(ms)] : [];
  fill(byId("route-local"), ...lines.map((words) => html("span", {}, words)));
}

function showDeparture() {
  const ms = chosenDepartureMs();
  show(departure, state.time && ms ? zulu(ms).replace(/\D/g, "") : "");
  departure.placeholder = presentWord();
  showLocalTime(ms);
}

/** @param {File} file */
async function openPlan(file) {
  try {
    const response = await request(apiUrl("flight/plan-file/"), undefined, { method: "POST", body: file });
    path.value = (await response.json()).path;
    submit();
  } catch (error) {
    showErrors({ path: `${file.name} was not opened. ${explain(error)}` });
  }
}

function startPlanFiles() {
  const picker = typed("route-file", HTMLInputElement);
  byId("route-open").addEventListener("click", () => picker.click());
  picker.addEventListener("change", async (event) => {
    event.stopPropagation();
    if (picker.files?.length) await openPlan(picker.files[0]);
    picker.value = "";
  });
}

function startDrawing() {
  byId("route-draw").addEventListener("click", () =>
    update({ isDrawing: !state.isDrawing, lastDrawn: null }),
  );
  byId("route-undo").addEventListener("click", () =>
    update({ route: wordsOfRoute().slice(0, -1).join(" "), lastDrawn: null }),
  );
  watch(["isDrawing"], () => {
    byId("route-draw").ariaPressed = String(state.isDrawing);
    byId("route-undo").hidden = !state.isDrawing;
  });
}

/** The presets, and the example of a first run. A failure is made good at the next refresh. */
function followOptions() {
  const button = byId("route-example");
  const offer = () => {
    button.hidden = !(options?.example && state.outlook?.sample && !state.route && !state.isDrawing);
  };
  let isAsking = false;
  watch(["refreshes", "route", "isDrawing"], async () => {
    offer();
    const isWanted = state.outlook?.sample ? !options?.example : state.route !== null && !options;
    if (isAsking || !isWanted) return;
    isAsking = true;
    options = await getJson("flight/options/").catch(() => options);
    isAsking = false;
    showFlight();
    offer();
  });
  button.addEventListener("click", () => {
    if (!options?.example) return;
    const { path: route, altitude_ft: altitude, departure: time, aircraft: name } = options.example;
    closeInspector();
    const when = { time: addressOf(Date.parse(time)), knownAt: null, isPlaying: false };
    update({ route, altitude, flight: { aircraft: name }, ...when });
    byId("route-toggle").focus();
  });
}

function startOpening() {
  const toggle = byId("route-toggle");
  const close = () => {
    update({ route: null, isDrawing: false });
    toggle.focus();
  };
  toggle.addEventListener("click", () => {
    // On a phone the details card can be covering an open route.
    if (byId("route").offsetHeight > 0) return close();
    closeInspector();
    if (state.route === null)
      update({ route: wordsOfRoute().join(" "), flight: { ...remembered(), ...state.flight } });
    if (!state.route) path.focus();
  });
  byId("route-close").addEventListener("click", close);
  watch(["route"], () => {
    byId("route").hidden = state.route === null;
    toggle.ariaExpanded = String(state.route !== null);
    if (state.route !== null) path.value = state.route;
  });
}

export function startRouteForm() {
  const corridors = CORRIDORS_NM.map((nm) =>
    html("option", { value: nm, selected: nm === state.corridor }, `±${nm} NM`),
  );
  fill(fieldNamed("corridor_nm"), ...corridors);
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    update({ isDrawing: false });
    if (!submit()) return;
    if (!state.route) return showErrors({ path: "Type a route, such as KSAC V6 FMG KRNO." });
    askAgain();
  });
  form.addEventListener("change", ({ target }) => {
    // Another aircraft brings its own figures.
    if (target === aircraft) for (const figure of FIGURES) fieldNamed(figure).value = "";
    // So that no briefing stands under fields that say something else.
    if (target !== path || state.route) submit();
    if (target === aircraft || FIGURES.some((name) => target === fieldNamed(name))) remembered(state.flight);
  });
  byId("route-more").addEventListener("click", () => showFigures(Boolean(byId("route-figures").hidden)));

  startOpening();
  startPlanFiles();
  startDrawing();
  followOptions();
  // "All" on the altitude slider leaves the cruise as it was.
  watch(["altitude", "route"], () => {
    if (state.altitude && state.route !== null)
      update({ flight: { ...state.flight, cruise_ft: String(state.altitude) } });
  });
  watch(["flight", "altitude", "briefing"], showFlight);
  watch(["time", "moment", "briefing"], showDeparture);
}
