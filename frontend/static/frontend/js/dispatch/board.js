// What the page knows of the board, kept fresh. It counts as stale by the page's own clock.
import { ApiError, getJson, newestOnly } from "../shared/api.js";
import { everyFlight } from "./requests.js";

const REFRESH_MS = 5000;
const STALE_AFTER_MS = 30_000;

export const board = {
  /** @type {WatchedFlight[]} */
  flights: [],
  /** @type {Account | null} */
  account: null,
  /** @type {Aircraft[]} */
  aircraft: [],
  /** @type {OutlookEntry[]} */
  legend: [],
  receivedMs: 0,
  isStale: false,
  isLoggedOut: false,
};

/** @type {(() => void)[]} */
const listeners = [];

/** @param {() => void} listener */
export const onChange = (listener) => listeners.push(listener);

function tell() {
  for (const listener of listeners) listener();
}

async function ask() {
  const [flights, account] = await Promise.all([everyFlight(), getJson("flights/account/")]);
  if (!board.aircraft.length) {
    const [options, outlook] = await Promise.all([getJson("flight/options/"), getJson("outlook/")]);
    const severity = /** @type {OutlookLayer[]} */ (outlook.layers).find(({ name }) => name === "severity");
    Object.assign(board, { aircraft: options.aircraft, legend: severity?.entries ?? [] });
  }
  return { flights, account };
}

const hear = newestOnly(
  (/** @type {{flights: WatchedFlight[], account: Account}} */ answer) => {
    Object.assign(board, answer, { receivedMs: Date.now(), isStale: false, isLoggedOut: false });
    tell();
  },
  (error) => {
    board.isLoggedOut = error instanceof ApiError && error.status === 401;
    board.isStale ||= board.isLoggedOut || !board.account;
    tell();
  },
);

export const refresh = () => hear(ask());

function checkAge() {
  if (board.account && !board.isStale && Date.now() - board.receivedMs > STALE_AFTER_MS) {
    board.isStale = true;
    tell();
  }
}

export async function keepFresh() {
  const again = () => refresh().finally(() => setTimeout(again, REFRESH_MS));
  setInterval(checkAge, 1000);
  // A hidden tab's timers are slowed, and a sleeping laptop's stopped.
  document.addEventListener("visibilitychange", () => {
    checkAge();
    if (!document.hidden) refresh();
  });
  await again();
}

/** What was within its limit on a stale page may be so no longer. @param {WatchedFlight} flight @returns {WatchStatus} */
export const statusOf = (flight) => (board.isStale && flight.status === "within" ? "unknown" : flight.status);
