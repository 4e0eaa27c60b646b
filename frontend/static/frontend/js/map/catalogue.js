// Keeps the layers and the list of images current.
import { ApiError, getJson, newestOnly } from "../shared/api.js";
import { MINUTE_MS } from "../shared/timing.js";
import { state, update, watch } from "./state.js";
import { THREAT_LAYER } from "./view.js";

/** @typedef {import("./state.js").Frame} Frame */

const POLL_MS = 30_000;
const RETRY_MS = 5000;
const FRAME_COUNT = 25;
/** How far past an old time the slider reaches, so that it can move both ways. */
const LOOK_AHEAD_MS = 60 * MINUTE_MS;

/** @type {Mosaic} */
const NO_IMAGE = {
  address: "none",
  at: null,
  time: null,
  oldest_time: null,
  last_image_time: null,
  age_seconds: null,
  stale: true,
  sample: false,
  bounds: null,
  layers: [],
  tiles: "",
  scenes: [],
};

/** Whether the slider's last stop is the newest image. */
export let endsAtLatest = true;

/** Counted on from the server's figure, because the device's clock may be wrong. @param {Frame} frame */
export const ageMs = (frame) => (frame.age_seconds ?? 0) * 1000 + Math.max(0, Date.now() - frame.receivedAt);

/** @param {string} address @returns {Promise<Mosaic>} */
function mosaicAt(address) {
  return getJson(`mosaics/${encodeURIComponent(address)}/`).catch((error) => {
    const isBadAddress = error instanceof ApiError && [400, 404].includes(error.status);
    if (isBadAddress && address !== "latest") return NO_IMAGE;
    throw error;
  });
}

/** @param {number} [endMs] @returns {Promise<Mosaic[]>} oldest first */
async function mosaicsUntil(endMs) {
  const end = endMs === undefined ? null : new Date(endMs).toISOString();
  return (await getJson("mosaics/", { end, limit: FRAME_COUNT })).results.toReversed();
}

async function load() {
  const { time } = state;
  const [layers, chosen, recent] = await Promise.all([
    state.layers.length ? state.layers : getJson("layers/").then((page) => page.results),
    mosaicAt(time ?? "latest"),
    mosaicsUntil(),
  ]);
  const isListed = (/** @type {{at: string | null}[]} */ list) => list.some(({ at }) => at === chosen.at);
  const isRecent = !chosen.time || isListed(recent) || chosen.time > (recent[0]?.time ?? "");
  /** @type {Mosaic[]} */
  let listed = recent;
  if (!isRecent && chosen.time) {
    // Keep the stops still while the user moves among them.
    listed = isListed(state.frames)
      ? state.frames
      : await mosaicsUntil(Date.parse(chosen.time) + LOOK_AHEAD_MS);
  }
  const receivedAt = Date.now();
  /** @type {Frame} */
  const frame = { receivedAt, ...chosen };
  const others = listed.filter(({ at }) => at !== frame.at).map((mosaic) => ({ receivedAt, ...mosaic }));
  const frames = frame.time ? [...others, frame] : others;
  frames.sort((a, b) => Date.parse(a.time ?? "") - Date.parse(b.time ?? ""));
  const isCurrent = time === null ? frame.time !== null : frames.at(-1)?.at === recent.at(-1)?.at;
  return { layers: /** @type {Layer[]} */ (layers), frame, frames, isCurrent };
}

export function followCatalogue() {
  let timer = 0;
  const ask = newestOnly(
    (/** @type {Awaited<ReturnType<typeof load>>} */ { isCurrent, ...answer }) => {
      endsAtLatest = isCurrent;
      const layer = answer.layers.some(({ name }) => name === state.layer) ? state.layer : THREAT_LAYER;
      update({ ...answer, layer, isOffline: false, refreshes: state.refreshes + 1 });
      timer = setTimeout(refresh, POLL_MS);
    },
    () => {
      update({ isOffline: true });
      timer = setTimeout(refresh, RETRY_MS);
    },
  );
  function refresh() {
    clearTimeout(timer);
    ask(load());
  }

  watch(["time"], () => {
    const known = state.frames.find(({ at }) => at === state.time);
    if (!known) return refresh();
    // Dragging the slider costs no request. An answer on its way is for another time.
    ask(null);
    clearTimeout(timer);
    timer = setTimeout(refresh, POLL_MS);
    update({ frame: known });
  });
  addEventListener("online", refresh);
  document.addEventListener("visibilitychange", () => document.hidden || refresh());
}
