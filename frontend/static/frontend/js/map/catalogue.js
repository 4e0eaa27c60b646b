// Keeps the layers, the outlook's reach and the stops of the time control current.
import { ApiError, getJson, newestOnly } from "../shared/api.js";
import { isoTime } from "../shared/format.js";
import { MINUTE_MS } from "../shared/timing.js";
import { state, update, watch } from "./state.js";
import { addressOf, NO_IMAGE, parseTime, spanAround, stopsIn } from "./timeline.js";
import { OPENING_LAYER } from "./view.js";

/** @typedef {import("./state.js").Frame} Frame */
/** @typedef {import("./state.js").MapLayer} MapLayer */

const POLL_MS = 30_000;
/** Between polls, one small request asks whether there is a new image. */
const NEWS_MS = 2000;
const RETRY_MS = 5000;
/** Six hours of images, and the one before. */
const FRAME_COUNT = 74;
/** A live server's present moves each minute. With no new input, the tiles are drawn again only this often. */
const HELD_PRESENT_MS = 5 * MINUTE_MS;

/** @type {import("./timeline.js").Span | null} */
let pastSpan = null;

/** Counted on from the server's figure, because the device's clock may be wrong. @param {Frame} frame */
export const ageMs = (frame) => (frame.age_seconds ?? 0) * 1000 + Math.max(0, Date.now() - frame.receivedAt);

/** @param {Mosaic} mosaic @returns {Frame} */
const received = (mosaic) => ({ ...mosaic, receivedAt: Date.now() });

/** @param {string} address @returns {Promise<Frame>} */
function mosaicAt(address) {
  return getJson(`mosaics/${encodeURIComponent(address)}/`).then(received, (error) => {
    const isBadAddress = error instanceof ApiError && [400, 404].includes(error.status);
    if (isBadAddress && address !== "latest") return NO_IMAGE;
    throw error;
  });
}

/** @param {number} endMs @returns {Promise<Frame[]>} oldest first */
async function mosaicsUntil(endMs) {
  const { results } = await getJson("mosaics/", { end: isoTime(endMs), limit: FRAME_COUNT });
  return results.toReversed().map(received);
}

/** @param {Outlook} outlook @returns {Promise<MapLayer[]>} the outlook's first */
async function allLayers(outlook) {
  /** @type {Layer[]} */
  const satellite = (await getJson("layers/")).results;
  /** @type {MapLayer[]} */
  const own = outlook.layers.map((layer) => ({
    // The satellite's large-drop hint had the name first, and links hold it.
    name: satellite.some(({ name }) => name === layer.name) ? `${layer.name}_chance` : layer.name,
    title: layer.title,
    description: layer.meaning,
    group: "Outlook",
    unit: "1",
    kind: "classes",
    for_pilots: true,
    takes_altitude: true,
    legend: { classes: [], stops: [] },
    outlook: layer,
  }));
  return [...own, ...satellite];
}

/** @param {Outlook} outlook */
function withSteadyPresent(outlook) {
  const last = state.outlook;
  const movedMs = Date.parse(outlook.present) - Date.parse(last?.present ?? "");
  const isHeld = last?.version === outlook.version && movedMs >= 0 && movedMs < HELD_PRESENT_MS;
  return { ...outlook, present: isHeld ? last.present : outlook.present, receivedAt: Date.now() };
}

/** A link names an image by its minute or its id, and means the image's own second. @param {string} address */
async function linkedStop(address) {
  const ms = parseTime(address);
  const frame = await mosaicAt(Number.isNaN(ms) ? address : addressOf(ms));
  const isImage = Number.isNaN(ms) || frame.at === addressOf(ms);
  return { ms: isImage ? Date.parse(frame.time ?? "") : ms, address, frame };
}

/** The stops stay still while the user moves among them. @param {number} chosenMs @param {number} presentMs */
function steadySpan(chosenMs, presentMs) {
  const span = spanAround(chosenMs, presentMs);
  if (span.endMs > presentMs) pastSpan = null;
  else if (!pastSpan || chosenMs < pastSpan.startMs || chosenMs > pastSpan.endMs) pastSpan = span;
  return pastSpan ?? span;
}

async function load() {
  const { time, knownAt } = state;
  const [outlook, newest, linked] = await Promise.all([
    getJson("outlook/", { known_at: knownAt }).then(withSteadyPresent),
    mosaicAt(knownAt ?? "latest"),
    time === null ? null : linkedStop(time),
  ]);
  // A satellite's clock may run a little ahead.
  if (!knownAt && newest.time && Date.parse(newest.time) > Date.parse(outlook.present))
    outlook.present = newest.time;
  const present = { ms: Date.parse(outlook.present), address: null, frame: newest };
  const chosen = linked && !Number.isNaN(linked.ms) ? linked : present;
  const span = steadySpan(chosen.ms, present.ms);
  const [layers, images] = await Promise.all([
    state.layers.length ? state.layers : allLayers(outlook),
    mosaicsUntil(Math.min(span.endMs, present.ms)),
  ]);
  const stops = stopsIn(span, images, outlook, span.endMs > present.ms ? [present, chosen] : [chosen]);
  const moment = stops.find(({ ms }) => ms === chosen.ms) ?? null;
  return {
    layers,
    layer: layers.some(({ name }) => name === state.layer) ? state.layer : OPENING_LAYER,
    outlook,
    stops,
    moment,
    earlierImage: images.findLast((image) => Date.parse(image.time ?? "") < span.startMs)?.at ?? null,
    isMisread: linked !== null && chosen !== linked,
  };
}

/** @param {import("./state.js").Moment} moment one of the stops */
export const goToStop = (moment) => update({ time: moment.address, moment, frame: moment.frame });

/** @param {number | string | null} time milliseconds, an address, or null for the present */
export function chooseTime(time) {
  update({ time: typeof time === "number" ? addressOf(time) : time, isPlaying: false, misread: null });
}

function readKnownAt() {
  if (state.knownAt === null) return;
  const ms = parseTime(state.knownAt);
  // A pinned briefing's is exact to the microsecond.
  if (ms && state.knownAt.startsWith(isoTime(ms).replace("Z", "."))) return;
  update(Number.isNaN(ms) ? { knownAt: null, misread: "known_at" } : { knownAt: isoTime(ms) });
}

/** Only a map of the present that is in view asks. @param {() => void} onNewImage */
async function awaitImages(onNewImage) {
  let told = "";
  for (;;) {
    await new Promise((resolve) => setTimeout(resolve, NEWS_MS));
    const shown = state.stops.find(({ address }) => address === null)?.frame.address;
    if (!shown || document.hidden || state.isOffline || state.knownAt || state.outlook?.stale) continue;
    // A failure is the next poll's to report.
    const newest = (await mosaicAt("latest").catch(() => null))?.address ?? shown;
    if (newest !== shown && newest !== told) onNewImage();
    told = newest;
  }
}

export function followCatalogue() {
  let timer = 0;
  let asked = { time: state.time, knownAt: state.knownAt };
  const ask = newestOnly(
    (/** @type {Awaited<ReturnType<typeof load>>} */ { isMisread, ...answer }) => {
      const { stops } = answer;
      // The time may have moved on among the stops meanwhile.
      const moment =
        asked.time === state.time ? answer.moment : stops.find(({ address }) => address === state.time);
      if (!moment) return refresh();
      // A new server's first image is looked for more often.
      timer = setTimeout(
        refresh,
        stops.every(({ basis }) => ["past", "none"].includes(basis)) ? RETRY_MS : POLL_MS,
      );
      update({
        ...answer,
        moment,
        frame: moment.frame,
        ...(isMisread && asked.time === state.time && { time: null, misread: "time" }),
        isOffline: false,
        refreshes: state.refreshes + 1,
      });
    },
    () => {
      update({ isOffline: true });
      timer = setTimeout(refresh, RETRY_MS);
    },
  );
  function refresh() {
    clearTimeout(timer);
    asked = { time: state.time, knownAt: state.knownAt };
    ask(load());
  }

  readKnownAt();
  watch(["time", "knownAt"], () => {
    // Moving among the stops costs no request.
    const stop = asked.knownAt === state.knownAt && state.stops.find(({ address }) => address === state.time);
    if (stop) goToStop(stop);
    else refresh();
  });
  awaitImages(refresh);
  addEventListener("online", refresh);
  document.addEventListener("visibilitychange", () => document.hidden || refresh());
}
