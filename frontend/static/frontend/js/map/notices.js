// The banners above the map: every reason not to take it at face value.
import { NO_WEBGL } from "../shared/basemap.js";
import { button, byId, fill, html, notice } from "../shared/dom.js";
import { dayAndTime, duration } from "../shared/format.js";
import { overlap } from "../shared/geography.js";
import { ageMs } from "./catalogue.js";
import { isStale, isWhollyStale, oldestAgeMs, watchWithTime } from "./freshness.js";
import { layerNamed, state, update } from "./state.js";

/**
 * @typedef {object} Notice
 * @property {"info" | "caution" | "danger"} tone
 * @property {string} title
 * @property {string} text
 * @property {{label: string, changes: Partial<import("./state.js").State>}} [action]
 */

const TO_LATEST = { label: "Go to latest", changes: { time: null, looping: null } };

/** @param {import("./state.js").Frame} frame @returns {Notice} */
function noImage({ last_image_time: last }) {
  const text = "A blank map does not mean no icing.";
  if (state.time) return { tone: "danger", title: "No image at that time.", text, action: TO_LATEST };
  if (!last)
    return { tone: "danger", title: "No data.", text: `This server has no satellite image yet. ${text}` };
  return {
    tone: "danger",
    title: "No current data.",
    text: `The last image is from ${dayAndTime(last)}. ${text}`,
    action: { label: "Show it", changes: { time: last } },
  };
}

/** @param {import("./state.js").Frame} frame @returns {Notice | null} */
function aboutTime(frame) {
  if (!frame.time) return noImage(frame);
  const when = dayAndTime(frame.time);
  if (frame.sample) return { tone: "caution", title: `Sample from ${when}.`, text: "Not current weather." };
  if (state.time)
    return { tone: "caution", title: "Past image.", text: "Not current weather.", action: TO_LATEST };
  if (!isStale(frame)) return null;
  const text = isWhollyStale(frame)
    ? `The newest image is ${duration(ageMs(frame))} old.`
    : `Part of this map is ${duration(oldestAgeMs(frame))} old.`;
  return { tone: "danger", title: "Stale data.", text: `${text} Do not rely on it.` };
}

/** @param {import("./state.js").Frame} frame @returns {(Notice | false)[]} */
function aboutImage({ scenes, bounds, layers }) {
  const { visible, layer } = state;
  if (!bounds) return [];
  const inView = scenes.filter((scene) => !visible || overlap(scene.bounds, visible));
  return [
    inView.length === 0 && {
      tone: "caution",
      title: "No data here.",
      text: "The image covers another area.",
      action: { label: "Go to it", changes: { destination: { bounds } } },
    },
    !layers.includes(layer) && {
      tone: "caution",
      title: "No data.",
      text: `This image has no “${layerNamed(layer)?.title}” layer.`,
    },
    inView.some((scene) => !scene.model_data) && {
      tone: "info",
      title: "No weather model.",
      text: "Heights are rough estimates.",
    },
  ];
}

/** @returns {Notice[]} */
function currentNotices() {
  const { frame, isOffline, hasFailedTiles, hasWebGl } = state;
  /** @type {(Notice | false | null)[]} */
  const notices = [
    isOffline && { tone: "danger", title: "No answer from the server.", text: "This map is not updating." },
    hasFailedTiles &&
      !isOffline && {
        tone: "danger",
        title: "Part of the map did not load.",
        text: "It is drawn as no data.",
      },
    frame && aboutTime(frame),
    ...(frame ? aboutImage(frame) : []),
    !hasWebGl && { tone: "info", title: "Still image.", text: `${NO_WEBGL} Search and routes still work.` },
  ];
  return notices.flatMap((each) => each || []);
}

/** @param {Notice} notice */
function render({ tone, title, text, action }) {
  const link =
    action && button({ class: "link-button" }, () => update(structuredClone(action.changes)), action.label);
  return notice(tone, html("strong", {}, title), ` ${text} `, link);
}

export function startNotices() {
  let last = "";
  watchWithTime(["frame", "layer", "visible", "isOffline", "hasFailedTiles", "hasWebGl"], () => {
    const notices = currentNotices();
    // Screen readers speak the region again whenever it is touched.
    if (JSON.stringify(notices) === last) return;
    last = JSON.stringify(notices);
    fill(byId("notices"), ...notices.map(render));
  });
}
