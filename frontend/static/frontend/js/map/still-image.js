// Without WebGL, one picture stands in for the map.
import { apiUrl } from "../shared/api.js";
import { byId, fill, html } from "../shared/dom.js";
import { REGIONS, unwrapped } from "../shared/geography.js";
import { drawOutlines, mercator, TILE_SIZE_PX } from "./ground.js";
import { imageBounds, pictureOf } from "./picture.js";
import { state, update, watch } from "./state.js";
import { joinedTile, tileTemplate } from "./tiles.js";

/** @typedef {import("./state.js").Picture} Picture */

const WIDEST_PX = 1024;

/** The server's annotated image. @param {Picture} picture */
async function satelliteImage({ moment, layer, altitude }) {
  const src = apiUrl(`scenes/${moment.frame.address}/${layer.name}.png`, { altitude_ft: altitude });
  const image = html("img", { src, alt: "" });
  await image.decode();
  return image;
}

/** The outlook's tiles over the newest image, or the United States. @param {Picture} picture */
async function outlookImage(picture) {
  const bounds = state.outlook?.region ?? imageBounds() ?? REGIONS.us.bounds;
  const [west, south, east, north] = unwrapped(bounds);
  const corners = [...mercator([west, north]), ...mercator([east, south])];
  const z = Math.floor(
    Math.log2(WIDEST_PX / TILE_SIZE_PX / Math.max(corners[2] - corners[0], corners[3] - corners[1])),
  );
  const [left, top, right, bottom] = corners.map((share) =>
    Math.max(0, Math.floor(share * 2 ** z * TILE_SIZE_PX)),
  );
  const canvas = html("canvas", { width: right - left, height: bottom - top });
  /** @param {number} fromPx @param {number} toPx */
  const tilesOver = (fromPx, toPx) => {
    const [first, last] = [fromPx, toPx].map((px) => Math.floor(px / TILE_SIZE_PX));
    return Array.from({ length: last - first + 1 }, (_, i) => first + i);
  };
  /** @param {number} column @param {number} y */
  const draw = async (column, y) => {
    const x = column % 2 ** z;
    const url = tileTemplate(picture).replace(/\{([zxy])\}/g, (_, /** @type {"z" | "x" | "y"} */ axis) =>
      String({ z, x, y }[axis]),
    );
    const tile = await joinedTile(url);
    await drawOutlines(tile, { z, x, y });
    canvas.getContext("2d")?.drawImage(tile.canvas, column * TILE_SIZE_PX - left, y * TILE_SIZE_PX - top);
  };
  await Promise.all(
    tilesOver(left, right).flatMap((column) => tilesOver(top, bottom).map((y) => draw(column, y))),
  );
  return canvas;
}

export function startStillImage() {
  const container = byId("map");
  byId("map-buttons").hidden = byId("route-draw").hidden = true;
  update({ hasWebGl: false });
  let turns = 0;
  watch(["upcoming", "shown"], () =>
    update({ ready: state.shown?.moment === state.moment ? state.upcoming : null }),
  );
  watch(["moment", "layer", "altitude", "isOffline"], async () => {
    const [picture, turn] = [pictureOf(state.moment), ++turns];
    container.ariaBusy = "true";
    if (!state.moment && !state.isOffline) return;
    update({ hasFailedTiles: false });
    const image =
      picture && (await (picture.layer.outlook ? outlookImage : satelliteImage)(picture).catch(() => null));
    if (turn !== turns) return;
    const isWhole = image && !state.hasFailedTiles;
    if (isWhole)
      Object.assign(image, {
        className: "still-image",
        role: "img",
        ariaLabel: `Map of ${picture.layer.title.toLowerCase()}`,
      });
    fill(
      container,
      isWhole ? image : html("p", { class: "no-still-image" }, "No picture. Icing is not ruled out."),
    ).ariaBusy = "false";
    update({ shown: isWhole ? picture : null });
  });
}
