// Below the flights: destinations, the latest alerts, finished flights and tokens.
import { getJson } from "../shared/api.js";
import { button, byId, fill, html, typed } from "../shared/dom.js";
import { counted } from "../shared/format.js";
import { board, onChange, refresh } from "./board.js";
import { alertEntry, showRecord } from "./record.js";
import { attempt, onSubmit, send } from "./requests.js";
import { when } from "./words.js";

const LATEST = 30;

/** What each list last showed, so that a refresh leaves an unchanged one alone. @type {Record<string, string>} */
const listed = {};

/** @template Item @param {string} id @param {Item[]} items @param {(item: Item) => HTMLElement} entry @param {string} none */
function showList(id, items, entry, none) {
  if (listed[id] === JSON.stringify(items)) return;
  listed[id] = JSON.stringify(items);
  fill(byId(id), ...items.map(entry), !items.length && html("li", { class: "muted" }, none));
}

/** @param {string} title @param {HTMLElement} note @param {string} action @param {() => void} onClick */
function entryWithButton(title, note, action, onClick) {
  const act = button({ class: "button", "aria-label": `${action}: ${title}` }, onClick, action);
  return html("li", {}, html("div", {}, html("strong", {}, title), note), act);
}

/** @param {string} words */
const muted = (words) => html("p", { class: "muted" }, words);

/** @param {AlertDestination} destination */
function destinationEntry({ id, name, last_sent_at, undelivered }) {
  const note = undelivered
    ? html("p", { class: "undelivered" }, `${counted(undelivered, "message")} not delivered`)
    : muted(last_sent_at ? `Last delivered ${when(last_sent_at)}` : "Nothing delivered yet");
  return entryWithButton(name, note, "Send test", () =>
    attempt(async () => {
      await send("POST", `destinations/${id}/test/`);
      typed("alerts-fold", HTMLDetailsElement).open = true;
      await refresh();
    }, byId("destination-problem")),
  );
}

/** @param {WatchedFlight} flight */
function endedEntry({ id, name, departure, removed_by }) {
  const note = muted(`${when(departure)} · ${removed_by ? `Removed by ${removed_by}` : "Landed"}`);
  return entryWithButton(name, note, "Record", () => showRecord(id));
}

/** @param {{id: number, name: string, created_at: string}} token */
function tokenEntry({ id, name, created_at }) {
  const revoke = () => send("DELETE", `tokens/${id}/`).then(refresh);
  return entryWithButton(name, muted(`Made ${when(created_at)}`), "Revoke", () =>
    attempt(revoke, byId("new-token")),
  );
}

/** A list that is fetched only while it is unfolded. @param {string} id @param {string} path @param {{}} query @param {(item: any) => HTMLElement} entry */
function followFold(id, path, query, entry) {
  const fold = typed(`${id}-fold`, HTMLDetailsElement);
  const show = async () => {
    if (!fold.open || board.isStale) return;
    const page = await getJson(`flights/${path}`, { ...query, limit: LATEST }).catch(() => null);
    showList(id, page?.results ?? [], entry, page ? "None yet." : "These could not be loaded.");
  };
  fold.addEventListener("toggle", show);
  onChange(show);
}

export function followPanels() {
  onChange(() => {
    const destinations = board.account?.boards.flatMap((each) => each.destinations);
    const none =
      "Nowhere yet. Whoever runs this server adds email, chat and webhooks with “rimecast destination”.";
    if (destinations) showList("destinations", destinations, destinationEntry, none);
  });
  followFold("alerts", "alerts/", {}, alertEntry);
  followFold("ended", "", { ended: "true" }, endedEntry);
  followFold("tokens", "tokens/", {}, tokenEntry);

  const form = typed("token-form", HTMLFormElement);
  onSubmit(form, byId("new-token"), async () => {
    const { key } = await send("POST", "tokens/", { name: new FormData(form).get("name") });
    form.reset();
    const advice = muted("Copy it now: it is not shown again. Send it as this header.");
    fill(byId("new-token"), advice, html("pre", {}, `Authorization: Bearer ${key}`));
    await refresh();
  });
}
