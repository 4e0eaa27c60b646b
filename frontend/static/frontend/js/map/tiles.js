// Joins a layer's tile and the ground under it into one opaque picture.
// "No icing" is transparent, so ground without its layer would read as an all-clear. Joined, they arrive
// together or not at all, and a tile that is loading or has failed leaves the no-data pattern showing.
import { onThisHost, queryString, request } from "../shared/api.js";
import { canvasContext } from "../shared/basemap.js";
import { drawGround, TILE_SIZE_PX } from "./ground.js";
import { state, update } from "./state.js";
import { OBSERVED_MS } from "./timeline.js";

const IMAGE_LAYER = "rgb";
const PROTOCOL = "weather";
/** The false colour is vivid. Grey and pale, it shows the cloud and leaves contrast to the layer. */
const WASH = "rgb(255 255 255 / 80%)";

/** Under the outlook, an image must be of the outlook's own time. @param {import("./state.js").Picture} picture */
export function hasClouds({ moment: { ms, frame }, layer }) {
  if (layer.name === IMAGE_LAYER || !frame.layers.includes(IMAGE_LAYER)) return false;
  if (frame.scenes.some((scene) => scene.layers_not_kept.includes(IMAGE_LAYER))) return false;
  return !layer.outlook || (state.showsClouds && ms - Date.parse(frame.oldest_time ?? "") <= 2 * OBSERVED_MS);
}

/** The address template of a picture's joined tiles. @param {import("./state.js").Picture} picture */
export function tileTemplate(picture) {
  const { moment, layer, altitude, knownAt } = picture;
  const ofImage = (/** @type {string} */ name) => onThisHost(moment.frame.tiles).replace("{layer}", name);
  const top = layer.outlook
    ? onThisHost(state.outlook?.tiles ?? "")
        .replace("{time}", moment.time)
        .replace("{layer}", layer.outlook.name) + queryString({ altitude_ft: altitude, known_at: knownAt })
    : ofImage(layer.name) + (altitude ? `&altitude_ft=${altitude}` : "");
  const under = layer.name === IMAGE_LAYER ? "nothing" : hasClouds(picture) ? ofImage(IMAGE_LAYER) : "";
  return `${PROTOCOL}://{z},{x},{y}|${top}|${under}|${layer.outlook ? "anywhere" : ""}`;
}

/** @param {string} url @param {AbortSignal} [signal] */
const fetchBitmap = async (url, signal) => createImageBitmap(await (await request(url, signal)).blob());

/** @param {ImageBitmap} image */
function muted(image) {
  const context = canvasContext(TILE_SIZE_PX);
  /** @param {GlobalCompositeOperation} operation @param {string} colour */
  const cover = (operation, colour) => {
    Object.assign(context, { globalCompositeOperation: operation, fillStyle: colour });
    context.fillRect(0, 0, TILE_SIZE_PX, TILE_SIZE_PX);
  };
  context.drawImage(image, 0, 0);
  cover("saturation", "grey");
  cover("source-over", WASH);
  context.globalCompositeOperation = "destination-in";
  context.drawImage(image, 0, 0);
  return context.canvas;
}

/** Empty if it fails. @param {string} url of `tileTemplate`, filled in @param {AbortSignal} [signal] */
export async function joinedTile(url, signal) {
  const [position, layerUrl, under, anywhere] = url.slice(`${PROTOCOL}://`.length).split("|");
  const [z, x, y] = position.split(",").map(Number);
  const context = canvasContext(TILE_SIZE_PX);
  try {
    const [layer, image] = await Promise.all([
      fetchBitmap(layerUrl, signal),
      under.startsWith("/") ? fetchBitmap(under, signal) : null,
    ]);
    // Beyond its image, a satellite's layer leaves the no-data pattern showing.
    if (anywhere || !under) await drawGround(context, { z, x, y });
    if (image) context.drawImage(muted(image), 0, 0);
    if (image) context.globalCompositeOperation = "source-atop";
    context.drawImage(layer, 0, 0);
    context.globalCompositeOperation = "source-over";
  } catch {
    context.reset();
    if (!signal?.aborted) update({ hasFailedTiles: true });
  }
  return context;
}

export function registerTileProtocol() {
  maplibregl.addProtocol(PROTOCOL, async ({ url }, { signal }) => ({
    data: (await joinedTile(url, signal)).canvas.transferToImageBitmap(),
  }));
}
