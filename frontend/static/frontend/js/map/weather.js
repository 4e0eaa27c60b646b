// Puts the chosen picture on the map. Each one loads unseen and replaces the last in a single step, so the
// loop never flickers, and the clock and legend never describe a picture that is not there yet.
import { addPicture, FIRST_OUTLINE } from "../shared/basemap.js";
import { layerNamed, state, update, watch } from "./state.js";
import { registerTileProtocol, TILE_SIZE_PX, tileTemplate } from "./tiles.js";
import { loopFrames } from "./time-bar.js";

/** @typedef {import("./state.js").Picture} Picture */

const DEEPEST_TILE_ZOOM = 10;
const DOT_SPACING_PX = 8;

/** @param {import("./state.js").Frame | null} frame @returns {Picture | null} */
function pictureOf(frame) {
  const layer = layerNamed(state.layer);
  return frame?.layers.includes(state.layer) && layer ? { frame, layer, altitude: state.altitude } : null;
}

/** Lies under the weather, and so shows wherever there is none. @param {maplibregl.Map} map */
function addNoDataPattern(map) {
  addPicture(map, "no-data", DOT_SPACING_PX, (context) => {
    context.fillStyle = "rgb(74 88 106)";
    context.arc(DOT_SPACING_PX / 2, DOT_SPACING_PX / 2, 0.9, 0, 2 * Math.PI);
    context.fill();
  });
  map.addLayer(
    { id: "no-data", type: "background", paint: { "background-pattern": "no-data" } },
    FIRST_OUTLINE,
  );
}

/** @param {maplibregl.Map} map */
export function startWeather(map) {
  registerTileProtocol();
  addNoDataPattern(map);
  /** The sources and layers on the map. @type {Set<string>} */
  const loaded = new Set();
  /** @type {{id: string, picture: Picture} | null} */
  let awaited = null;
  let shownId = "";
  /** Goes up to ask again for tiles that failed. */
  let attempt = 0;

  /** @param {Picture} picture */
  const idOf = (picture) => `${attempt} ${tileTemplate(picture)}`;

  /** @param {Picture} picture */
  function load(picture) {
    const id = idOf(picture);
    if (loaded.has(id)) return id;
    const { bounds } = picture.frame;
    map.addSource(id, {
      type: "raster",
      tiles: [tileTemplate(picture)],
      tileSize: TILE_SIZE_PX,
      maxzoom: DEEPEST_TILE_ZOOM,
      ...(bounds && bounds[0] < bounds[2] ? { bounds } : {}),
    });
    const paint = { "raster-opacity": 0, "raster-fade-duration": 0 };
    map.addLayer({ id, type: "raster", source: id, paint }, FIRST_OUTLINE);
    loaded.add(id);
    return id;
  }

  function dropUnneeded() {
    const inLoop = state.looping ? loopFrames().flatMap((frame) => pictureOf(frame) ?? []) : [];
    const needed = new Set([shownId, awaited?.id, ...inLoop.map(idOf)]);
    for (const id of loaded) {
      if (needed.has(id)) continue;
      map.removeLayer(id).removeSource(id);
      loaded.delete(id);
    }
  }

  /** @param {string} id @param {Picture | null} picture */
  function reveal(id, picture) {
    if (shownId && shownId !== id) map.setPaintProperty(shownId, "raster-opacity", 0);
    if (id) map.setPaintProperty(id, "raster-opacity", 1);
    shownId = id;
    awaited = null;
    dropUnneeded();
    update({ shown: picture });
  }

  function choose() {
    const picture = pictureOf(state.looping ?? state.frame);
    if (!picture) return reveal("", null);
    if (idOf(picture) === shownId) return reveal(shownId, picture);
    awaited = { id: load(picture), picture };
    dropUnneeded();
    map.getContainer().ariaBusy = "true";
    map.triggerRepaint();
  }

  map.on("render", () => {
    if (awaited && map.isSourceLoaded(awaited.id)) reveal(awaited.id, awaited.picture);
    const isLoading = !state.frame ? !state.isOffline : awaited || (shownId && !map.isSourceLoaded(shownId));
    if (isLoading) map.getContainer().ariaBusy = "true";
  });
  map.on("idle", () => {
    if (!awaited && (state.frame || state.isOffline)) map.getContainer().ariaBusy = "false";
  });
  watch(["refreshes"], () => {
    if (!state.hasFailedTiles) return;
    attempt += 1;
    update({ hasFailedTiles: false });
  });
  watch(["frame", "looping", "layer", "altitude", "isOffline"], () => {
    choose();
    map.triggerRepaint();
  });
}
