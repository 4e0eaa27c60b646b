// Pilot reports of icing around the image's time: fetched, keyed and drawn.
import { getJson, newestOnly } from "../shared/api.js";
import { addPicture, LABEL_FONT, LABEL_PAINT, setFeatures } from "../shared/basemap.js";
import { byId } from "../shared/dom.js";
import { whole } from "../shared/format.js";
import { pointFeature } from "../shared/geography.js";
import { keyList } from "../shared/legend.js";
import {
  drawSymbol,
  INTENSITIES,
  SYMBOL_SIZE_PX,
  SYMBOLS,
  severity,
  symbolName,
  symbolSvg,
} from "../shared/symbols.js";
import { debounced, MINUTE_MS } from "../shared/timing.js";
import { state, update, watch } from "./state.js";

const MINUTES_BEFORE = 90;
const MINUTES_AFTER = 30;
const MAX_REPORTS = 1000;
const SETTLE_MS = 150;
/** Reports further than this from the chosen altitude are drawn faintly. */
const NEAR_ALTITUDE_FT = 3000;

/** @param {number} timeMs @returns {Promise<Page<PilotReport>>} */
const reportsAround = (timeMs) =>
  getJson("pireps/", {
    start: new Date(timeMs - MINUTES_BEFORE * MINUTE_MS).toISOString(),
    end: new Date(timeMs + MINUTES_AFTER * MINUTE_MS).toISOString(),
    has_icing: "true",
    limit: MAX_REPORTS,
  });

export function followReports() {
  const count = byId("report-count");
  const ask = newestOnly(
    (/** @type {Page<PilotReport>} */ { results, next }) => {
      count.textContent = next
        ? `newest ${whole(results.length)}`
        : results.length
          ? whole(results.length)
          : "none";
      update({ pilotReports: results.filter(({ lat }) => lat !== null) });
    },
    () => {
      count.textContent = "did not load";
      update({ pilotReports: null });
    },
  );
  // With no image, what pilots say now is all that there is.
  const askNow = () => {
    const { frame, time } = state;
    if (frame?.time) ask(reportsAround(Date.parse(frame.time)));
    else if (frame) ask(time ? Promise.resolve({ results: [] }) : reportsAround(Date.now()));
  };
  watch(["frame"], debounced(askNow, SETTLE_MS));

  const key = byId("report-key");
  key.append(keyList(Object.entries(INTENSITIES).map(([name, { words }]) => [symbolSvg(name), words])));
  watch(["showsReports"], () => {
    key.hidden = !state.showsReports;
  });
}

/** @param {PilotReport} report */
function isNearAltitude({ altitude_ft, icing }) {
  const heights = [altitude_ft, ...icing.flatMap((layer) => [layer.base_ft, layer.top_ft])].filter(
    (ft) => ft !== null,
  );
  if (!state.altitude || !heights.length) return true;
  return (
    state.altitude >= Math.min(...heights) - NEAR_ALTITUDE_FT &&
    state.altitude <= Math.max(...heights) + NEAR_ALTITUDE_FT
  );
}

/** @param {PilotReport} report */
function featureOf(report) {
  const { id, lon, lat, altitude_ft } = report;
  return pointFeature([lon, lat], {
    id,
    symbol: symbolName(report),
    level: altitude_ft === null ? "" : String(Math.round(altitude_ft / 100)).padStart(3, "0"),
    order: severity(report),
    opacity: isNearAltitude(report) ? 1 : 0.45,
  });
}

/** @param {maplibregl.Map} map */
export function drawReports(map) {
  for (const name of Object.keys(SYMBOLS)) {
    addPicture(map, name, SYMBOL_SIZE_PX, (context) => drawSymbol(context, name));
  }
  setFeatures(map, "reports", []);
  map.addLayer({
    id: "reports",
    type: "symbol",
    source: "reports",
    layout: {
      "icon-image": ["get", "symbol"],
      "icon-size": ["interpolate", ["linear"], ["zoom"], 3, 0.7, 6, 1],
      "icon-allow-overlap": true,
      "symbol-sort-key": ["get", "order"],
      "text-field": ["get", "level"],
      "text-font": LABEL_FONT,
      "text-size": 11,
      "text-anchor": "top",
      "text-offset": [0, 1.25],
      "text-optional": true,
    },
    paint: { "icon-opacity": ["get", "opacity"], "text-opacity": ["get", "opacity"], ...LABEL_PAINT },
  });
  watch(["pilotReports", "showsReports", "altitude"], () => {
    map.getContainer().ariaBusy = "true"; // until the map is next idle
    setFeatures(map, "reports", state.showsReports ? (state.pilotReports ?? []).map(featureOf) : []);
  });
}
