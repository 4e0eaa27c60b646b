// The time of the picture on the map, and what it is based on, in the bar above.
import { byId } from "../shared/dom.js";
import { day, duration, localTime, zulu } from "../shared/format.js";
import { MINUTE_MS } from "../shared/timing.js";
import { ageMs } from "./catalogue.js";
import { isPreparing, isStale, leadMs, watchWithTime } from "./freshness.js";
import { state } from "./state.js";
import { BASIS_WORDS } from "./timeline.js";

/** @param {string} tone @param {string | number} time milliseconds, or words in their place @param {string} [badge] */
function show(tone, time, badge = "") {
  const isTime = typeof time === "number";
  byId("clock").dataset.tone = tone;
  byId("clock-time").textContent = isTime ? zulu(time) : time;
  byId("clock-date").textContent = isTime ? day(time) : "";
  byId("clock-local").textContent = isTime ? localTime(time) : "";
  byId("clock-age").textContent = badge;
}

/** @param {number} aheadMs */
function ahead(aheadMs) {
  const minutes = Math.round(aheadMs / MINUTE_MS);
  return minutes < 100 ? `+${minutes} min` : `+${Math.round(minutes / 30) / 2} h`;
}

/** @param {import("./state.js").Moment} moment */
function showOutlook(moment) {
  const { ms, basis, frame } = moment;
  const { outlook, isOffline, knownAt } = state;
  const lead = leadMs(moment);
  const words = lead > 0 && basis !== "none" ? `${BASIS_WORDS[basis]} ${ahead(lead)}` : BASIS_WORDS[basis];
  if (lead > 0) return show(basis === "none" || isOffline ? "danger" : basis, ms, words);
  if (frame.sample) return show("caution", ms, "Sample");
  if (moment.address !== null || knownAt) return show("caution", ms, basis === "observed" ? "Past" : words);
  if (!frame.time) return show(basis === "none" || isOffline || outlook?.stale ? "danger" : basis, ms, words);
  const isOld = isStale(frame) || isOffline;
  show(isOld ? "danger" : "good", ms, `Image ${duration(ageMs(frame))} old`);
}

/** @param {import("./state.js").Moment} moment */
function showImage({ ms, frame, address }) {
  if (!frame.time) return show("danger", ms, "No image");
  const isPast = frame.sample || address !== null || state.knownAt;
  const tone = isPast ? "caution" : isStale(frame) || state.isOffline ? "danger" : "good";
  show(tone, Date.parse(frame.time), frame.sample ? "Sample" : `${duration(ageMs(frame))} old`);
}

export function startClock() {
  watchWithTime(["shown", "moment", "isOffline"], () => {
    // The picture on the map is not the chosen one until its tiles are in.
    const moment = state.shown?.moment ?? state.moment;
    if (!moment) return state.isOffline ? show("danger", "No data") : show("waiting", "Loading");
    if (moment.basis === "none" && isPreparing()) return show("waiting", "Preparing");
    const layer = state.shown?.layer ?? state.layers.find(({ name }) => name === state.layer);
    if (layer?.outlook) showOutlook(moment);
    else showImage(moment);
  });
}
