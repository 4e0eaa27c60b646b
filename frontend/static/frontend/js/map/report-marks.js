// Pilot reports on the map. Those that would overlap share one mark, which is the worst one's.
import { addPicture, LABEL_FONT, LABEL_PAINT, setFeatures } from "../shared/basemap.js";
import { pointFeature } from "../shared/geography.js";
import { drawSymbol, SYMBOL_SIZE_PX, SYMBOLS, severity, symbolName, worstFirst } from "../shared/symbols.js";
import { mercator } from "./ground.js";
import { isNearAltitude, spanLabel, spanOf } from "./report-heights.js";
import { state, watch } from "./state.js";

const WORLD_PX = 512;
const OVERLAP_PX = 22;
const FAINT = 0.45;

/** @param {PilotReport[]} reports @param {number} zoom @returns {PilotReport[][]} each group worst first */
function grouped(reports, zoom) {
  /** @type {{x: number, y: number, members: PilotReport[]}[]} */
  const groups = [];
  for (const report of worstFirst(reports)) {
    const [x, y] = mercator([report.lon, report.lat]).map((share) => share * WORLD_PX * 2 ** zoom);
    const group = groups.find((other) => Math.hypot(other.x - x, other.y - y) < OVERLAP_PX);
    if (group) group.members.push(report);
    else groups.push({ x, y, members: [report] });
  }
  return groups.map(({ members }) => members);
}

/** @param {PilotReport[]} group */
function featureOf(group) {
  const [worst, ...others] = group;
  return pointFeature([worst.lon, worst.lat], {
    ids: JSON.stringify(group.map(({ id }) => id)),
    symbol: symbolName(worst),
    label: [spanLabel(spanOf(worst)), others.length && `+${others.length} more`].filter(Boolean).join("\n"),
    order: severity(worst),
    opacity: group.some((report) => isNearAltitude(report, state.altitude)) ? 1 : FAINT,
  });
}

/** @param {maplibregl.Map} map */
export function drawReports(map) {
  for (const name of Object.keys(SYMBOLS)) {
    addPicture(map, name, SYMBOL_SIZE_PX, (context) => drawSymbol(context, name));
  }
  setFeatures(map, "reports", []);
  // Two layers, because the worst mark must be drawn last but be the first to get room for its label.
  map.addLayer({
    id: "report-labels",
    type: "symbol",
    source: "reports",
    layout: {
      "symbol-sort-key": ["-", ["get", "order"]],
      "text-field": ["get", "label"],
      "text-font": LABEL_FONT,
      "text-size": 11,
      "text-variable-anchor": ["top", "left", "right", "bottom"],
      "text-radial-offset": ["step", ["zoom"], 1.25, 4, 1.45, 5, 1.6],
      "text-padding": 0,
    },
    paint: { "text-opacity": ["get", "opacity"], ...LABEL_PAINT },
  });
  map.addLayer({
    id: "reports",
    type: "symbol",
    source: "reports",
    layout: {
      "icon-image": ["get", "symbol"],
      "icon-size": ["interpolate", ["linear"], ["zoom"], 3, 0.7, 6, 1],
      "icon-allow-overlap": true,
      "icon-padding": 0,
      "symbol-sort-key": ["get", "order"],
    },
    paint: { "icon-opacity": ["get", "opacity"] },
  });
  const draw = () => {
    map.getContainer().ariaBusy = "true"; // until the map is next idle
    const reports = state.showsReports ? (state.pilotReports ?? []) : [];
    setFeatures(map, "reports", grouped(reports, map.getZoom()).map(featureOf));
  };
  map.on("zoomend", draw);
  watch(["pilotReports", "showsReports", "altitude"], draw);
}
