// The image's time and age, in the bar above the map.
import { byId } from "../shared/dom.js";
import { day, duration, zulu } from "../shared/format.js";
import { ageMs } from "./catalogue.js";
import { frameOnMap, isStale, watchWithTime } from "./freshness.js";
import { state } from "./state.js";

/** @param {string} tone @param {string} time @param {string} [date] @param {string} [age] */
function show(tone, time, date = "", age = "") {
  byId("clock").dataset.tone = tone;
  byId("clock-time").textContent = time;
  byId("clock-date").textContent = date;
  byId("clock-age").textContent = age;
}

export function startClock() {
  watchWithTime(["shown", "frame", "time", "isOffline"], () => {
    const frame = frameOnMap();
    if (!frame?.time) return show("danger", frame || state.isOffline ? "No image" : "Loading");
    const isPast = state.time !== null || frame.at !== state.frame?.at;
    const tone = frame.sample || isPast ? "caution" : isStale(frame) || state.isOffline ? "danger" : "good";
    show(tone, zulu(frame.time), day(frame.time), frame.sample ? "Sample" : `${duration(ageMs(frame))} old`);
  });
}
