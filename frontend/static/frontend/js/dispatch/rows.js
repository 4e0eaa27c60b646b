// One row for each flight, the worst first.
import { button, byId, fill, html, icon, typed } from "../shared/dom.js";
import { counted, feet, zulu } from "../shared/format.js";
import { board, onChange, refresh, statusOf } from "./board.js";
import { editFlight } from "./flight-form.js";
import { showRecord } from "./record.js";
import { attempt, send } from "./requests.js";
import { strip, stripKey } from "./strip.js";
import { CONDITIONS, LIMITS, STATUSES, when } from "./words.js";

const list = byId("flights");
const find = typed("find", HTMLInputElement);
const acknowledgeAll = byId("acknowledge-all");

/** A row is built again only when it has changed. @type {Map<number, {key: string, element: HTMLElement}>} */
let built = new Map();
/** @type {WatchedFlight[]} */
let shown = [];

/** @param {WatchedFlight[]} flights */
function acknowledge(flights) {
  attempt(async () => {
    for (const { id, changes } of flights)
      await send("POST", `${id}/acknowledge/`, { through: changes[0].id });
  }).then(refresh);
}

/** @param {WatchedFlight} flight */
function rank(flight) {
  const worst = CONDITIONS.indexOf(flight.briefing?.worst ?? "unknown");
  return CONDITIONS.length * Object.keys(STATUSES).indexOf(statusOf(flight)) + worst;
}

/** @param {WatchedFlight} flight */
function badge(flight) {
  const status = statusOf(flight);
  const isStale = flight.is_stale || board.isStale;
  const words =
    status === "unknown" && isStale ? "Stale" : flight.briefing ? STATUSES[status] : "Not briefed";
  const limit = LIMITS[flight.limit];
  return html(
    "div",
    { class: "standing" },
    html("strong", { class: `badge ${status}` }, status === "over" && icon("warning"), words),
    html("span", { class: "muted" }, html("span", { class: "visually-hidden" }, "Limit: "), limit),
  );
}

/** @param {WatchedFlight} flight */
function plan(flight) {
  const aircraft = board.aircraft.find(({ name }) => name === flight.aircraft)?.label;
  const boards = board.account?.boards ?? [];
  const isApart = boards.length > 1 && flight.board !== boards[0].id;
  const tags = [
    flight.is_replay && "Past weather",
    (flight.briefing?.strip[0]?.start_nm ?? 0) > 0 && "Under way",
    isApart && boards.find(({ id }) => id === flight.board)?.name,
  ];
  return html(
    "div",
    { class: "plan" },
    html("h2", {}, html("bdi", {}, flight.name), ...tags.map((tag) => tag && html("small", {}, tag))),
    html("p", { title: flight.path }, flight.path),
    html("p", { class: "muted" }, `${feet(flight.altitude_ft)} · ${aircraft}`),
  );
}

/** @param {WatchedFlight} flight */
function news(flight) {
  const warnings = flight.briefing?.warnings.length ?? 0;
  const notes = [
    flight.is_clearing && " It was over its limit in the last 15 min.",
    warnings > 0 && ` ${counted(warnings, "caution")} in its record.`,
  ];
  const undelivered = `${counted(flight.undelivered, "message")} not delivered`;
  return html(
    "p",
    { class: "news" },
    flight.summary,
    html("span", { class: "muted" }, ...notes, " "),
    flight.undelivered > 0 && html("span", { class: "undelivered" }, undelivered),
  );
}

/** @param {WatchedFlight} flight */
function change({ changes: [newest], change_count }) {
  const earlier = change_count > 1 && ` ${counted(change_count - 1, "earlier change")} in its record.`;
  return (
    newest &&
    html("p", { class: "change" }, html("strong", {}, `${zulu(newest.time)} `), newest.words, earlier)
  );
}

/** @param {WatchedFlight} flight */
function actions(flight) {
  const named = (/** @type {string} */ action) => ({
    class: "button",
    "data-action": action,
    "aria-label": `${action}: ${flight.name}`,
  });
  return html(
    "div",
    { class: "actions" },
    html("a", { ...named("Briefing"), href: flight.briefing_url, target: "_blank" }, "Briefing"),
    button(named("Record"), () => showRecord(flight.id), "Record"),
    button(named("Edit"), () => editFlight(flight), "Edit"),
    flight.change_count > 0 &&
      button(
        { ...named("Acknowledge"), class: "button primary" },
        () => acknowledge([flight]),
        "Acknowledge",
      ),
  );
}

/** @param {WatchedFlight} flight */
function row(flight) {
  const times = [when(flight.departure), flight.briefing && zulu(flight.arrival)];
  return html(
    "li",
    { class: `flight ${statusOf(flight)}`, "data-flight": flight.id },
    badge(flight),
    plan(flight),
    html(
      "div",
      { class: "course" },
      strip(flight.briefing),
      html("p", { class: "muted" }, ...times.map((time) => html("span", {}, time))),
    ),
    news(flight),
    change(flight),
    actions(flight),
  );
}

function showRows() {
  const wanted = find.value.trim().toLowerCase();
  shown = board.flights
    .filter(({ name, path }) => `${name} ${path}`.toLowerCase().includes(wanted))
    .sort((a, b) => rank(a) - rank(b) || a.departure.localeCompare(b.departure) || a.id - b.id);
  built = new Map(
    shown.map((flight) => {
      const key = JSON.stringify([{ ...flight, briefed_at: null }, board.isStale]);
      const old = built.get(flight.id);
      return [flight.id, old?.key === key ? old : { key, element: row(flight) }];
    }),
  );
  place([...built.values()].map(({ element }) => element));

  const unseen = shown.filter((flight) => flight.change_count).length;
  fill(acknowledgeAll, `Acknowledge all ${unseen}`).hidden = unseen < 2;
  const empty = board.flights.length
    ? "No flight has that name or route."
    : `No flight is being watched. Add one, or load a schedule of up to ${board.account?.max_flights}.`;
  fill(byId("empty"), empty).hidden = shown.length > 0 || !board.account;
  find.hidden = byId("key").hidden = !board.flights.length;
  if (board.legend.length && !byId("key").children.length) fill(byId("key"), ...stripKey());
}

/** The keyboard keeps its place through a refresh. @param {HTMLElement[]} rows */
function place(rows) {
  if (rows.length === list.children.length && rows.every((element, i) => element === list.children[i]))
    return;
  const focused = document.activeElement;
  const id = Number(focused?.closest("[data-flight]")?.getAttribute("data-flight"));
  fill(list, ...rows);
  const home = built.get(id)?.element;
  const target =
    home?.querySelector(`[data-action="${focused?.getAttribute("data-action")}"]`) ??
    home?.querySelector("a");
  if (target instanceof HTMLElement) target.focus({ preventScroll: true });
}

export function followRows() {
  onChange(showRows);
  find.addEventListener("input", showRows);
  acknowledgeAll.addEventListener("click", () => acknowledge(shown.filter((flight) => flight.change_count)));
}
