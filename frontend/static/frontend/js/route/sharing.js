// Taking a briefing away: a pinned link, paper, or the dispatch page.
import { state, watch } from "../map/state.js";
import { addressOf } from "../map/timeline.js";
import { queryString } from "../shared/api.js";
import { byId, typed } from "../shared/dom.js";
import { dayAndTime } from "../shared/format.js";
import { briefed } from "./asking.js";
import { submit } from "./form.js";
import { plansShown } from "./plans.js";

const link = typed("route-pinned-link", HTMLInputElement);
const watchLink = typed("route-watch", HTMLAnchorElement);

/** Whatever has just been typed is briefed first. @param {(flight: Flight) => unknown} action */
async function withBriefing(action) {
  const flight = submit() && (await briefed());
  if (flight) action(flight);
}

/** @param {Flight} flight */
async function copyPin({ pin: { path, departure, ...rest } }) {
  link.value = `${location.origin}/${queryString({ route: path, time: addressOf(Date.parse(departure)), ...rest })}`;
  byId("route-pinned").hidden = false;
  // Plain HTTP has no clipboard, so the user copies the selection.
  const isCopied = await navigator.clipboard?.writeText(link.value).then(
    () => true,
    () => false,
  );
  const shows = `It shows what was known at ${dayAndTime(rest.known_at)}.`;
  byId("route-pinned-words").textContent = `${isCopied ? "Copied." : "Copy this link."} ${shows}`;
  link.select();
  link.scrollIntoView({ block: "nearest" });
}

/** @param {Flight} flight */
function dispatchUrl({ pin: { path, altitude_ft, departure, aircraft, speed_kt } }) {
  return `/dispatch/${queryString({ path, altitude_ft, departure, aircraft, speed_kt })}`;
}

export function startSharing() {
  byId("route-pin").addEventListener("click", () => withBriefing(copyPin));
  byId("route-print").addEventListener("click", () => withBriefing(() => plansShown().then(() => print())));
  watchLink.addEventListener("click", (event) => {
    if (byId("route-briefing").ariaBusy !== "true") return;
    event.preventDefault();
    withBriefing((flight) => location.assign(dispatchUrl(flight)));
  });
  watch(["briefing"], () => {
    if (!state.briefing || watchLink.href === new URL(dispatchUrl(state.briefing), location.href).href)
      return;
    byId("route-pinned").hidden = true;
    watchLink.href = dispatchUrl(state.briefing);
  });
}
