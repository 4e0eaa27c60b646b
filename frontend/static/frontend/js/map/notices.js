// The banners above the map: every reason not to take it at face value.
import { NO_WEBGL } from "../shared/basemap.js";
import { button, byId, fill, html, notice } from "../shared/dom.js";
import { dayAndTime, duration } from "../shared/format.js";
import { overlap } from "../shared/geography.js";
import { ageMs } from "./catalogue.js";
import { isPreparing, isStale, isWhollyStale, leadMs, oldestAgeMs, watchWithTime } from "./freshness.js";
import { layerNamed, state, update } from "./state.js";
import { OPENING_LAYER } from "./view.js";

/** @typedef {import("./state.js").Moment} Moment */
/**
 * @typedef {object} Notice
 * @property {"info" | "caution" | "danger"} tone
 * @property {string} title
 * @property {string} text
 * @property {boolean} [isBusy]
 * @property {{label: string, changes: Partial<import("./state.js").State>}} [action]
 */

const BLANK = "A blank map does not mean no icing.";
const NOT_CURRENT = "Not current weather.";
const TO_LATEST = { label: "Go to latest", changes: { time: null, knownAt: null, isPlaying: false } };
const TO_OUTLOOK = { label: "Show the outlook", changes: { layer: OPENING_LAYER } };

/** On the satellite's own layers. @param {Moment} moment @returns {Notice} */
function noImage(moment) {
  if (leadMs(moment) > 0) {
    const text = "The satellite's own layers have no forecast.";
    return { tone: "caution", title: "That time is still ahead.", text, action: TO_OUTLOOK };
  }
  if (state.time) return { tone: "danger", title: "No image at that time.", text: BLANK, action: TO_OUTLOOK };
  return noData(moment);
}

/** @param {Moment} moment @returns {Notice} */
function noData(moment) {
  const last = moment.frame.last_image_time;
  if (isPreparing()) {
    const text = "It takes a minute or two, and appears by itself. No weather is shown yet.";
    return { tone: "info", title: "Preparing the first image.", text, isBusy: true };
  }
  if (leadMs(moment) > 0) return { tone: "danger", title: "No forecast for that time.", text: BLANK };
  if (!last)
    return { tone: "danger", title: "No data.", text: `This server has no satellite image yet. ${BLANK}` };
  return {
    tone: "danger",
    title: "No current data.",
    text: `The last image is from ${dayAndTime(last)}. ${BLANK}`,
    action: { label: "Show it", changes: { time: last } },
  };
}

/** It stays put while a loop plays, so that the map keeps its size. @param {Moment} moment @returns {Notice | null} */
function aboutTime(moment) {
  const { outlook, knownAt, stops, isPlaying } = state;
  const present = stops.find(({ address }) => address === null);
  if (!outlook) return null;
  if (knownAt)
    return {
      tone: "caution",
      title: `As known at ${dayAndTime(knownAt)}.`,
      text: NOT_CURRENT,
      action: TO_LATEST,
    };
  if (outlook.sample)
    return { tone: "caution", title: `Sample from ${dayAndTime(outlook.present)}.`, text: NOT_CURRENT };
  if (!present || (leadMs(moment) < 0 && !isPlaying && !outlook.stale))
    return { tone: "caution", title: "A past time.", text: NOT_CURRENT, action: TO_LATEST };
  const { frame } = present;
  if (!outlook.stale && !(frame.time && isStale(frame))) return null;
  // The server's own note says so, and the outlook has other sources.
  if (layerNamed(state.layer)?.outlook && !outlook.stale && !state.isOffline && isWhollyStale(frame))
    return null;
  const text = !frame.time
    ? `The newest is from ${dayAndTime(outlook.present)}.`
    : isWhollyStale(frame)
      ? `The newest image is ${duration(ageMs(frame))} old.`
      : `Part of this map is ${duration(oldestAgeMs(frame))} old.`;
  return { tone: "danger", title: "Stale data.", text: `${text} Do not rely on it.` };
}

/** @param {Moment} moment @returns {(Notice | false)[]} */
function aboutOutlook(moment) {
  if (moment.basis === "none") return [noData(moment)];
  const region = state.outlook?.region;
  if (region && state.visible && !overlap(region, state.visible)) {
    const action = { label: "Go to it", changes: { destination: { bounds: region } } };
    return [{ tone: "caution", title: "No data here.", text: "This server covers another region.", action }];
  }
  // The notes are about the present and what follows from it.
  const notes = state.stops.some(({ address }) => address === null) ? (state.outlook?.notes ?? []) : [];
  return [
    notes.length > 0 && { tone: state.outlook?.stale ? "info" : "caution", title: "", text: notes.join(" ") },
  ];
}

/** @param {Moment} moment @returns {(Notice | false)[]} */
function aboutImage(moment) {
  const { scenes, bounds, layers } = moment.frame;
  const { visible, layer } = state;
  if (!bounds) return [noImage(moment)];
  const inView = scenes.filter((scene) => !visible || overlap(scene.bounds, visible));
  const lacking = scenes.find((scene) => scene.layers_not_kept.includes(layer));
  return [
    inView.length === 0 && {
      tone: "caution",
      title: "No data here.",
      text: "The image covers another area.",
      action: { label: "Go to it", changes: { destination: { bounds } } },
    },
    lacking !== undefined && {
      tone: "caution",
      title: "Layer not kept.",
      text: lacking.thinned
        ? `This image has been thinned, and no longer has “${layerNamed(layer)?.title}”. ${BLANK}`
        : `This server does not keep “${layerNamed(layer)?.title}”. ${BLANK}`,
      action: TO_OUTLOOK,
    },
    !lacking &&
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
  const { moment, misread, isOffline, hasFailedTiles, hasWebGl } = state;
  /** @type {(Notice | false | null)[]} */
  const notices = [
    isOffline && { tone: "danger", title: "No answer from the server.", text: "This map is not updating." },
    hasFailedTiles &&
      !isOffline && {
        tone: "danger",
        title: "Part of the map did not load.",
        text: "It is drawn as no data.",
      },
    misread !== null && {
      tone: "danger",
      title: `The link's “${misread}” was not understood.`,
      text: "The map is shown without it.",
      action: { label: "OK", changes: { misread: null } },
    },
    moment && aboutTime(moment),
    ...(moment ? (layerNamed(state.layer)?.outlook ? aboutOutlook : aboutImage)(moment) : []),
    !hasWebGl && { tone: "info", title: "Still image.", text: `${NO_WEBGL} Search and routes still work.` },
  ];
  return notices.flatMap((each) => each || []);
}

/** @param {Notice} notice */
function render({ tone, title, text, isBusy, action }) {
  const link =
    action && button({ class: "link-button" }, () => update(structuredClone(action.changes)), action.label);
  return notice(
    tone,
    title && html("strong", {}, title),
    ` ${text} `,
    isBusy && html("progress", { "aria-label": title }),
    link,
  );
}

export function startNotices() {
  let last = "";
  watchWithTime(
    ["moment", "layer", "visible", "misread", "isPlaying", "isOffline", "hasFailedTiles", "hasWebGl"],
    () => {
      const notices = currentNotices();
      // Screen readers speak the region again whenever it is touched.
      if (JSON.stringify(notices) === last) return;
      last = JSON.stringify(notices);
      fill(byId("notices"), ...notices.map(render));
    },
  );
}
