// The state of the whole board: its counts, its age, and whatever keeps it from speaking up.
import { byId, fill, html, notice } from "../shared/dom.js";
import { counted, zulu } from "../shared/format.js";
import { board, onChange, statusOf } from "./board.js";
import { STATUSES } from "./words.js";

/** A live region is read out whenever it is filled. @param {string} id @param {import("../shared/dom.js").Child[]} children */
function fillIfChanged(id, ...children) {
  const draft = html("div", {}, ...children);
  if (draft.textContent !== byId(id).textContent) fill(byId(id), ...draft.childNodes);
}

function staleNotice() {
  const since = board.account ? `This board is stale: it is from ${zulu(board.account.time)}.` : "No board.";
  return board.isLoggedOut
    ? notice("danger", `${since} Your login has ended. `, html("a", { href: "/dispatch/" }, "Log in again"))
    : notice("danger", `${since} The server is not answering, and alerts may not be going out.`);
}

function problems() {
  const boards = board.account?.boards ?? [];
  const overdue = board.flights.filter((flight) => flight.is_stale).length;
  const late = [...new Set(boards.flatMap((each) => each.late_feeds))];
  const failing = boards.flatMap((each) => each.destinations).filter((each) => each.undelivered);
  const unheard = boards.filter(
    ({ id, destinations }) => !destinations.length && board.flights.some((flight) => flight.board === id),
  );
  return [
    board.isStale && staleNotice(),
    overdue > 0 &&
      notice(
        "danger",
        `The watch has stopped or is behind: ${counted(overdue, "flight")} not briefed for 5 min.`,
      ),
    ...failing.map(({ name, undelivered }) =>
      notice("danger", `${counted(undelivered, "message")} not delivered to ${name}.`),
    ),
    late.length > 0 && notice("caution", `These feeds are late: ${late.join(", ")}.`),
    ...unheard.map(({ name }) =>
      notice("info", `The board ${name} has no destination: its alerts show only here.`),
    ),
  ];
}

function showStanding() {
  const statuses = board.flights.map(statusOf);
  const count = (/** @type {string} */ status) => statuses.filter((each) => each === status).length;
  const counts = Object.entries(STATUSES).map(
    ([status, words]) =>
      count(status) > 0 &&
      html("span", { class: `badge ${status}` }, `${count(status)} ${words.toLowerCase()} `),
  );
  fillIfChanged("counts", ...counts);
  fillIfChanged("problem", ...problems());
  const time = board.account && `${board.account.time.slice(11, 19)}Z`;
  fill(byId("freshness"), time ? `${counted(statuses.length, "flight")}, as of ${time}` : "Not loaded");
  const isStale = board.isStale || board.flights.some((flight) => flight.is_stale);
  const unseen = board.flights.filter((flight) => flight.change_count).length;
  document.title = `${isStale ? "STALE " : ""}${unseen ? `(${unseen}) ` : ""}Dispatch · Rimecast`;
  byId("dispatch").ariaBusy = "false";
}

export const followStanding = () => onChange(showStanding);
