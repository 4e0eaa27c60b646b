// Says how high the satellite's icing threat in view is: labels on the map, and the figures for the altitude bars.
import { getJson, newestOnly } from "../shared/api.js";
import { addPicture, LABEL_FONT, setFeatures } from "../shared/basemap.js";
import { feetRange } from "../shared/format.js";
import { longitudeNear, pointFeature } from "../shared/geography.js";
import { debounced } from "../shared/timing.js";
import { state, update, watch } from "./state.js";
import { THREAT_LAYER } from "./view.js";

const SETTLE_MS = 250;
/** A label speaks for a wide area, so it claims no finer a height than this. */
const LABEL_STEP_FT = 1000;
const TAG_SIZE_PX = 16;
const CARDS = ".key, .altitude, .map-buttons, .maplibregl-ctrl-scale";
/** From the middle of the widest label to its edges. */
const LABEL_REACH_PX = { x: 58, y: 12 };

function followArea() {
  let asked = { address: "", bbox: "" };
  const ask = newestOnly(
    (/** @type {AreaAnswer} */ area) => update({ area }),
    () => {
      asked = { address: "", bbox: "" };
      update({ area: null });
    },
  );
  const askSoon = debounced(() => {
    const { frame } = state;
    ask(
      frame?.time && asked.address && asked.bbox
        ? getJson("area/", { scene: frame.address, bbox: asked.bbox })
        : null,
    );
  }, SETTLE_MS);
  watch(["frame", "visible", "layer"], () => {
    const address = state.layer === THREAT_LAYER ? state.frame?.address : null;
    const wanted = { address: address ?? "", bbox: state.visible?.join() ?? "" };
    if (wanted.address === asked.address && wanted.bbox === asked.bbox) return;
    if (wanted.address !== asked.address) {
      ask(null);
      update({ area: null });
    }
    asked = wanted;
    askSoon();
  });
}

/** Half a label would give a wrong height. @param {maplibregl.Map} map @param {LonLat} place */
function isInTheOpen(map, [lon, lat]) {
  const frame = map.getContainer().getBoundingClientRect();
  const point = map.project([longitudeNear(lon, map.getCenter().lng), lat]);
  const [left, right] = [-1, 1].map((side) => frame.left + point.x + side * LABEL_REACH_PX.x);
  const [top, bottom] = [-1, 1].map((side) => frame.top + point.y + side * LABEL_REACH_PX.y);
  const cards = [...document.querySelectorAll(CARDS)].map((card) => card.getBoundingClientRect());
  const isInFrame = left > frame.left && right < frame.right && top > frame.top && bottom < frame.bottom;
  return (
    isInFrame &&
    !cards.some((card) => left < card.right && right > card.left && top < card.bottom && bottom > card.top)
  );
}

/** @param {maplibregl.Map} map */
export function startHeights(map) {
  followArea();
  const middle = /** @type {[number, number][]} */ ([[TAG_SIZE_PX - 2, TAG_SIZE_PX + 2]]);
  const drawTag = (/** @type {OffscreenCanvasRenderingContext2D} */ context) => {
    Object.assign(context, { fillStyle: "rgb(16 26 40 / 90%)", strokeStyle: "rgb(255 255 255 / 80%)" });
    context.roundRect(0.5, 0.5, TAG_SIZE_PX - 1, TAG_SIZE_PX - 1, 5);
    context.fill();
    context.stroke();
  };
  addPicture(map, "tag", TAG_SIZE_PX, drawTag, { stretchX: middle, stretchY: middle });
  setFeatures(map, "heights", []);
  map.addLayer({
    id: "heights",
    type: "symbol",
    source: "heights",
    layout: {
      "icon-image": "tag",
      "icon-text-fit": "both",
      "icon-text-fit-padding": [2, 6, 2, 6],
      "icon-padding": 8,
      "text-field": ["get", "label"],
      "text-font": LABEL_FONT,
      "text-size": 12,
      "symbol-sort-key": ["get", "order"],
    },
    paint: { "text-color": "#ffffff" },
  });
  watch(["area", "showsHeights", "layer", "altitude"], () => {
    const isWanted = state.showsHeights && state.layer === THREAT_LAYER && !state.altitude;
    const patches = isWanted ? (state.area?.patches ?? []) : [];
    const labels = patches
      .filter(({ lon, lat }) => isInTheOpen(map, [lon, lat]))
      .map(({ lon, lat, base_ft, top_ft, share }) =>
        pointFeature([lon, lat], { label: feetRange(base_ft, top_ft, LABEL_STEP_FT), order: -share }),
      );
    setFeatures(map, "heights", labels);
  });
}
