// The small map on which a box or a point is picked.
import { onThisHost } from "../shared/api.js";
import { createMap, FIRST_OUTLINE, setFeatures } from "../shared/basemap.js";
import { byId } from "../shared/dom.js";
import { boundsOf, lineFeature, pointFeature, unwrapped, wrapLongitude } from "../shared/geography.js";

/** @typedef {{scene: CataloguedScene | undefined, wantsPoint: boolean, box: Bounds | null, point: LonLat | null}} Area */

const INK = "#14202e";
const MARKER = "#ffd666";

/** @param {number} degrees */
const written = (degrees) => degrees.toFixed(2);

/** @param {Bounds} bounds */
function boxOutline(bounds) {
  const [west, south, east, north] = unwrapped(bounds);
  return lineFeature([
    [west, south],
    [east, south],
    [east, north],
    [west, north],
    [west, south],
  ]);
}

/** @param {maplibregl.Map} map @param {CataloguedScene} scene */
function showScene(map, { tiles, bounds, layers_not_kept }) {
  if (map.getLayer("image")) map.removeLayer("image").removeSource("image");
  map.addSource("image", {
    type: "raster",
    tiles: [onThisHost(tiles).replace("{layer}", layers_not_kept.includes("rgb") ? "cloud_phase" : "rgb")],
    tileSize: 256,
  });
  map.addLayer(
    { id: "image", type: "raster", source: "image", paint: { "raster-saturation": -0.5 } },
    FIRST_OUTLINE,
  );
  map.resize().fitBounds(unwrapped(bounds), { padding: 12, animate: false });
}

/**
 * Gives the function that redraws the map.
 * @param {(values: Record<string, string>) => void} onPick gets the form's new values
 * @returns {Promise<(area: Area) => void>}
 */
export async function createAreaMap(onPick) {
  const hint = byId("area-hint");
  const map = await createMap(byId("area-map"), "Map for picking the area", {
    cooperativeGestures: true,
    doubleClickZoom: false,
    minZoom: 0,
  });
  byId("area-map").hidden = !map;
  if (!map) return () => {};
  map.addControl(new maplibregl.NavigationControl({ showCompass: false }));
  setFeatures(map, "area", []);
  map.addLayer({ id: "casing", type: "line", source: "area", paint: { "line-color": INK, "line-width": 5 } });
  map.addLayer({
    id: "box",
    type: "line",
    source: "area",
    paint: { "line-color": MARKER, "line-width": 2.5 },
  });
  map.addLayer({
    id: "point",
    type: "circle",
    source: "area",
    filter: ["==", ["geometry-type"], "Point"],
    paint: {
      "circle-radius": 5,
      "circle-color": MARKER,
      "circle-stroke-color": INK,
      "circle-stroke-width": 2,
    },
  });

  /** @type {Area | null} */
  let drawn = null;
  /** @type {LonLat | null} */
  let corner = null;
  map.on("click", ({ lngLat: { lng, lat } }) => {
    if (drawn?.wantsPoint) return onPick({ lon: written(wrapLongitude(lng)), lat: written(lat) });
    if (!corner) {
      corner = [lng, lat];
      hint.textContent = "Now pick the opposite corner.";
      return setFeatures(map, "area", [pointFeature(corner)]);
    }
    const [west, south, east, north] = boundsOf([corner, [lng, lat]]);
    onPick({
      west: written(wrapLongitude(west)),
      south: written(south),
      east: written(wrapLongitude(east)),
      north: written(north),
    });
  });
  map.getCanvas().style.cursor = "crosshair";

  return (area) => {
    if (area.scene && area.scene.id !== drawn?.scene?.id) showScene(map, area.scene);
    drawn = area;
    corner = null;
    hint.textContent = area.wantsPoint
      ? "Pick a point on the map, or type it."
      : "Pick two corners on the map, or type them.";
    const shape = area.wantsPoint ? area.point && pointFeature(area.point) : area.box && boxOutline(area.box);
    setFeatures(map, "area", shape ? [shape] : []);
  };
}
