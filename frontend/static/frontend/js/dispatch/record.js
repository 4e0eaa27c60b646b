// One flight's record: what was known, and what was sent.
import { getJson } from "../shared/api.js";
import { byId, fill, html, typed } from "../shared/dom.js";
import { counted, feet, zulu } from "../shared/format.js";
import { attempt } from "./requests.js";
import { LIMITS, STATUSES, when } from "./words.js";

/** @param {BoardAlert["deliveries"][number]} delivery */
function deliveryWords({ destination, state, attempts, error }) {
  if (state === "sent") return html("p", { class: "muted" }, `Sent to ${destination}`);
  if (!error) return html("p", { class: "muted" }, `Waiting to go to ${destination}`);
  const next = state === "failed" ? "" : " It will be tried again.";
  const words = `Not delivered to ${destination}, after ${counted(attempts, "attempt")}. ${error}${next}`;
  return html("p", { class: "undelivered" }, words);
}

/** @param {BoardAlert} alert */
export function alertEntry({ time, title, deliveries }) {
  const fates = deliveries.length
    ? deliveries.map(deliveryWords)
    : [html("p", { class: "muted" }, "No destination")];
  return html(
    "li",
    {},
    html("div", {}, html("p", {}, html("strong", {}, `${when(time)} `), title), ...fates),
  );
}

/** @param {FlightRecord["record"][number]} change */
function changeEntry({ time, status, words, acknowledged_at, acknowledged_by }) {
  const seen = acknowledged_at && `Acknowledged by ${acknowledged_by} at ${zulu(acknowledged_at)}`;
  const heading = html("strong", {}, `${when(time)} · ${STATUSES[status]}`);
  return html(
    "li",
    {},
    html("div", {}, heading, html("p", {}, words), seen && html("p", { class: "muted" }, seen)),
  );
}

/** @param {string} title @param {HTMLElement[]} entries */
const section = (title, entries) =>
  entries.length > 0 &&
  html("section", {}, html("h3", {}, title), html("ul", { class: "entries" }, ...entries));

/** @param {number} id */
export function showRecord(id) {
  attempt(async () => {
    /** @type {FlightRecord} */
    const flight = await getJson(`flights/${id}/`);
    const { path, altitude_ft, departure, limit, briefing, briefed_at } = flight;
    const latest = [flight.summary, ...(briefing?.concerns ?? []), ...(briefing?.warnings ?? [])];
    fill(byId("record-title"), flight.name);
    fill(
      byId("record"),
      html("p", {}, `${path} · ${feet(altitude_ft)} · ${when(departure)} · ${LIMITS[limit]}`),
      section(
        `Last briefed: ${briefed_at ? when(briefed_at) : "never"}`,
        latest.map((words) => html("li", {}, words)),
      ),
      section("What was known", flight.record.map(changeEntry)),
      section("What was sent", flight.alerts.map(alertEntry)),
    );
    typed("record-dialog", HTMLDialogElement).showModal();
  });
}
