// Requests to the account's own routes. They go with its login, and changes with its CSRF token.
import { apiUrl, explain, getJson, onThisHost, request } from "../shared/api.js";
import { byId, fill, notice } from "../shared/dom.js";

const TIMEOUT_MS = 120_000;

/** The cookie, and not the page's copy, which a new login in another tab outdates. */
const csrfToken = () => document.cookie.match(/(?:^|; )csrftoken=(\w+)/)?.[1] ?? "";

/** @param {string} method @param {string} path below flights/ @param {object} [body] @returns {Promise<any>} */
export async function send(method, path, body) {
  const isFile = body instanceof Blob;
  const response = await request(apiUrl(`flights/${path}`), AbortSignal.timeout(TIMEOUT_MS), {
    method,
    headers: { "X-CSRFToken": csrfToken(), "Content-Type": isFile ? "text/csv" : "application/json" },
    body: isFile ? body : JSON.stringify(body),
  });
  return response.status === 204 ? null : response.json();
}

/** @returns {Promise<WatchedFlight[]>} */
export async function everyFlight() {
  let page = await getJson("flights/", { limit: 1000 });
  const flights = page.results;
  while (page.next) {
    page = await (await request(onThisHost(page.next), AbortSignal.timeout(TIMEOUT_MS))).json();
    flights.push(...page.results);
  }
  return flights;
}

/** Does what the user asked, and says so in `holder` if it fails. @param {() => Promise<unknown>} action */
export async function attempt(action, holder = byId("outcome")) {
  fill(holder);
  try {
    await action();
  } catch (error) {
    fill(holder, notice("danger", explain(error))).scrollIntoView({ block: "nearest" });
  }
}

/** A form that cannot be sent twice at once. @param {HTMLFormElement} form @param {HTMLElement} holder @param {() => Promise<unknown>} action */
export function onSubmit(form, holder, action) {
  form.addEventListener("submit", async (event) => {
    event.preventDefault();
    if (form.ariaBusy === "true") return;
    form.ariaBusy = "true";
    await attempt(action, holder);
    form.ariaBusy = "false";
  });
}
