// Puts the chosen picture on the map. Each one loads unseen and replaces the last in a single step, so the
// loop never flickers, and the clock and legend never describe a picture that is not there yet.
import { addPicture, FIRST_OUTLINE } from "../shared/basemap.js";
import { byId } from "../shared/dom.js";
import { feet, zulu } from "../shared/format.js";
import { TILE_SIZE_PX } from "./ground.js";
import { isSameChoice, pictureOf } from "./picture.js";
import { state, update, watch } from "./state.js";
import { registerTileProtocol, tileTemplate } from "./tiles.js";

/** @typedef {import("./state.js").Picture} Picture */

const DEEPEST_TILE_ZOOM = 10;
const DOT_SPACING_PX = 8;
/** A slider that is being dragged asks for no tiles on its way. */
const DRAG_PAUSE_MS = 120;
/** After this, the last choice's picture goes, and the new one is shown tile by tile. */
const PATIENCE_MS = 500;

/** Lies under the weather, and so shows wherever there is none. @param {maplibregl.Map} map */
function addNoDataPattern(map) {
  const colour = (/** @type {string} */ name) => getComputedStyle(document.body).getPropertyValue(name);
  addPicture(map, "no-data", DOT_SPACING_PX, (context) => {
    context.fillStyle = colour("--no-data");
    context.fillRect(0, 0, DOT_SPACING_PX, DOT_SPACING_PX);
    context.fillStyle = colour("--no-data-mark");
    for (const corner of [0, DOT_SPACING_PX / 2]) context.fillRect(corner, corner, 2, 2);
  });
  map.addLayer(
    { id: "no-data", type: "background", paint: { "background-pattern": "no-data" } },
    FIRST_OUTLINE,
  );
}

/** Says what is loading, and dims the last picture while it is of another choice. @param {Picture | null} loading */
function veil(loading) {
  const words = loading && [zulu(loading.moment.ms), loading.altitude && feet(loading.altitude)];
  const text = words ? `Loading ${words.filter(Boolean).join(" · ")}` : "";
  byId("veil").hidden = !loading;
  byId("veil").classList.toggle(
    "dims",
    Boolean(loading && state.shown && !isSameChoice(loading, state.shown)),
  );
  if (byId("veil-text").textContent !== text) byId("veil-text").textContent = text;
}

/** @param {maplibregl.Map} map */
export function startWeather(map) {
  registerTileProtocol();
  addNoDataPattern(map);
  /** The sources and layers on the map, and whether a render has asked for their tiles. @type {Map<string, boolean>} */
  const added = new Map();
  let shownId = "";
  /** Goes up to ask again for tiles that failed. */
  let attempt = 0;
  let timer = 0;

  /** @param {Picture} picture */
  function idOf(picture) {
    const inputs = picture.layer.outlook ? `${state.outlook?.version} ${picture.moment.frame.address}` : "";
    return `${attempt} ${inputs} ${tileTemplate(picture)}`;
  }

  /** @param {Picture} picture */
  const isIn = (picture) => added.get(idOf(picture)) && map.isSourceLoaded(idOf(picture));

  /** @param {Picture} picture */
  function add(picture) {
    const id = idOf(picture);
    if (added.has(id)) return;
    const bounds = picture.layer.outlook ? null : picture.moment.frame.bounds;
    map.addSource(id, {
      type: "raster",
      tiles: [tileTemplate(picture)],
      tileSize: TILE_SIZE_PX,
      maxzoom: DEEPEST_TILE_ZOOM,
      ...(bounds && bounds[0] < bounds[2] ? { bounds } : {}),
    });
    const paint = { "raster-opacity": 0, "raster-fade-duration": 0 };
    map.addLayer({ id, type: "raster", source: id, paint }, FIRST_OUTLINE);
    added.set(id, false);
  }

  const wanted = () => [state.moment, state.upcoming].flatMap((moment) => pictureOf(moment) ?? []);

  function dropUnneeded() {
    const needed = [shownId, ...wanted().map(idOf)];
    for (const id of added.keys()) {
      if (needed.includes(id)) continue;
      map.removeLayer(id).removeSource(id);
      added.delete(id);
    }
  }

  /** @param {Picture | null} picture */
  function reveal(picture) {
    const id = picture ? idOf(picture) : "";
    if (id === shownId && picture?.moment === state.shown?.moment) return;
    if (shownId && shownId !== id) map.setPaintProperty(shownId, "raster-opacity", 0);
    if (id) map.setPaintProperty(id, "raster-opacity", 1);
    shownId = id;
    dropUnneeded();
    update({ shown: picture });
  }

  /** Whether the map shows what is chosen. */
  function follow() {
    const [chosen, next] = [pictureOf(state.moment), pictureOf(state.upcoming)];
    // With nothing to replace, a picture is shown tile by tile.
    const isReady = !chosen || idOf(chosen) === shownId || (shownId ? isIn(chosen) : added.has(idOf(chosen)));
    if (isReady) reveal(chosen);
    update({ ready: next && isIn(next) ? state.upcoming : null });
    const isDone = state.moment ? isReady && (!shownId || map.isSourceLoaded(shownId)) : state.isOffline;
    const isRefresh = chosen && state.shown && !isReady && isSameChoice(chosen, state.shown);
    veil(isDone || isRefresh ? null : chosen);
    if (!isDone) map.getContainer().ariaBusy = "true";
    return isDone;
  }

  function load() {
    dropUnneeded();
    wanted().forEach(add);
    timer = setTimeout(() => {
      const chosen = pictureOf(state.moment);
      if (chosen && state.shown && !isSameChoice(chosen, state.shown)) reveal(chosen);
    }, PATIENCE_MS);
    map.triggerRepaint();
  }

  map.on("render", () => {
    for (const id of added.keys()) added.set(id, true);
    follow();
  });
  map.on("idle", () => {
    if (follow()) map.getContainer().ariaBusy = "false";
  });
  watch(["refreshes"], () => {
    if (!state.hasFailedTiles) return;
    attempt += 1;
    update({ hasFailedTiles: false });
  });
  watch(["moment", "upcoming", "layer", "altitude", "knownAt", "showsClouds", "isOffline"], () => {
    follow();
    clearTimeout(timer);
    timer = setTimeout(load, state.isPlaying || !shownId ? 0 : DRAG_PAUSE_MS);
  });
}
