// Joins a layer's tile and the satellite image's into one picture.
// "No icing" is transparent, so the image without its layer would read as an all-clear. Joined, they arrive
// together or not at all, and a tile that fails leaves the no-data pattern showing.
import { onThisHost, request } from "../shared/api.js";
import { canvasContext } from "../shared/basemap.js";
import { update } from "./state.js";

export const TILE_SIZE_PX = 256;
export const IMAGE_LAYER = "rgb";
const PROTOCOL = "weather";
const LAYER_OPACITY = 0.92;
/** The false colour is vivid. Muted, it shows the cloud and leaves colour to the layer. */
const DESATURATION = 0.7;
const DIMMING_COLOUR = "rgb(22 32 48 / 28%)";

/** The address template of a picture's joined tiles. @param {import("./state.js").Picture} picture */
export function tileTemplate({ frame, layer, altitude }) {
  const address = (/** @type {string} */ name) => onThisHost(frame.tiles).replace("{layer}", name);
  const top = address(layer.name) + (altitude ? `&altitude_ft=${altitude}` : "");
  const hasBackdrop = layer.name !== IMAGE_LAYER && frame.layers.includes(IMAGE_LAYER);
  return `${PROTOCOL}://${top}|${hasBackdrop ? address(IMAGE_LAYER) : ""}`;
}

/** @param {string} url @param {AbortSignal} signal */
const fetchBitmap = async (url, signal) => createImageBitmap(await (await request(url, signal)).blob());

/** @param {OffscreenCanvasRenderingContext2D} context @param {ImageBitmap} image */
function drawMuted(context, image) {
  /** @param {GlobalCompositeOperation} operation @param {string} colour */
  const cover = (operation, colour) => {
    Object.assign(context, { globalCompositeOperation: operation, fillStyle: colour });
    context.fillRect(0, 0, TILE_SIZE_PX, TILE_SIZE_PX);
  };
  context.save();
  context.drawImage(image, 0, 0);
  cover("saturation", `rgb(128 128 128 / ${DESATURATION})`);
  cover("source-over", DIMMING_COLOUR);
  context.globalCompositeOperation = "destination-in";
  context.drawImage(image, 0, 0);
  context.restore();
}

export function registerTileProtocol() {
  maplibregl.addProtocol(PROTOCOL, async ({ url }, { signal }) => {
    const [layerUrl, imageUrl] = url.slice(`${PROTOCOL}://`.length).split("|");
    const context = canvasContext(TILE_SIZE_PX);
    try {
      const [layer, image] = await Promise.all([
        fetchBitmap(layerUrl, signal),
        imageUrl ? fetchBitmap(imageUrl, signal) : null,
      ]);
      if (image) drawMuted(context, image);
      context.globalAlpha = image ? LAYER_OPACITY : 1;
      // Beyond the image, the map's own no-data pattern takes over: it suits the theme.
      if (image) context.globalCompositeOperation = "source-atop";
      context.drawImage(layer, 0, 0);
    } catch {
      if (!signal.aborted) update({ hasFailedTiles: true });
    }
    return { data: context.canvas.transferToImageBitmap() };
  });
}
