// Where the map looks.
import { button, byId, fill } from "../shared/dom.js";
import { overlap, REGIONS, unwrapped, visibleBounds, wrapLongitude } from "../shared/geography.js";
import { imageBounds } from "./picture.js";
import { state, update, watch } from "./state.js";

const PLACE_ZOOM = 7;
const CLOSEST_FIT_ZOOM = 8;
/** An image wider than this opens on the region that pilots use it for. */
const WIDEST_OPENING_DEG = 70;

/** Keeps what is fitted clear of the cards that float over the map. @param {maplibregl.Map} map */
function padding(map) {
  const { clientWidth: width, clientHeight: height } = map.getContainer();
  const edge = Math.min(32, height / 6);
  if (width < 760 || height < 400) return { top: edge, bottom: edge, left: 28, right: 104 };
  // An upright tablet has more room under the legend than beside it.
  return { top: height > width ? 300 : edge, bottom: edge, left: height > width ? 28 : 326, right: 140 };
}

/** @param {Bounds} image */
function openingBounds(image) {
  const [west, , east] = unwrapped(image);
  if (east - west < WIDEST_OPENING_DEG) return image;
  return [REGIONS.us, REGIONS.europe].find(({ bounds }) => overlap(bounds, image))?.bounds ?? image;
}

/** @param {maplibregl.Map} map @param {NonNullable<typeof state.destination>} destination @param {boolean} animate */
function go(map, destination, animate) {
  map.resize(); // a drawer may have just opened
  if ("bounds" in destination) {
    map.fitBounds(unwrapped(destination.bounds), {
      padding: padding(map),
      maxZoom: CLOSEST_FIT_ZOOM,
      animate,
      duration: 600,
    });
  } else {
    map.easeTo({
      center: destination.centre,
      zoom: Math.max(map.getZoom(), PLACE_ZOOM),
      animate,
      duration: 600,
    });
  }
}

/** Unless told otherwise, the map opens on the server's region or the image. @param {maplibregl.Map} map */
function open(map) {
  const region = Object.entries(REGIONS).find(([name]) => name === state.region)?.[1];
  if (state.camera) return map.jumpTo({ center: state.camera.centre, zoom: state.camera.zoom });
  if (region) return go(map, region, false);
  if (state.point) return go(map, { centre: state.point }, false);
  watch(["stops"], () => {
    const image = imageBounds();
    const bounds = state.outlook?.region ?? (image && openingBounds(image));
    if (bounds && !state.camera && !state.destination) go(map, { bounds }, false);
  });
}

/** @param {maplibregl.Map} map */
function addButtons(map) {
  byId("zoom-in").addEventListener("click", () => map.zoomIn());
  byId("zoom-out").addEventListener("click", () => map.zoomOut());
  const menu = byId("regions");
  /** @param {string} title @param {() => Bounds | null | undefined} boundsOf */
  const entry = (title, boundsOf) => {
    const goThere = () => {
      const bounds = boundsOf();
      if (bounds) update({ destination: { bounds } });
      menu.closest("details")?.removeAttribute("open");
    };
    return button({ class: "button" }, goThere, title);
  };
  fill(
    menu,
    entry("This image", imageBounds),
    ...Object.values(REGIONS).map(({ title, bounds }) => entry(title, () => bounds)),
  );
  map.addControl(new maplibregl.ScaleControl({ unit: "nautical" }), "bottom-right");
}

/** @param {maplibregl.Map} map */
export function startCamera(map) {
  addButtons(map);
  const start = map.getCenter();
  map.on("moveend", () => {
    const { lng, lat } = map.getCenter();
    // A resize ends a "move" too, and must not count as a choice of view.
    const hasMoved = state.camera || Math.hypot(lng - start.lng, lat - start.lat) > 1e-6;
    const camera = { centre: /** @type {LonLat} */ ([wrapLongitude(lng), lat]), zoom: map.getZoom() };
    update({ visible: visibleBounds(map), camera: hasMoved ? camera : null });
  });
  open(map);
  watch(["destination"], () => {
    if (state.destination) go(map, state.destination, state.shown !== null);
  });
}
