// The route on the map.
import { state, watch } from "../map/state.js";
import { INK, LABEL_FONT, LABEL_PAINT, setFeatures } from "../shared/basemap.js";
import { lineFeature, longitudeNear, pointFeature } from "../shared/geography.js";

/** The track, running on past 180 degrees where it crosses. @param {Flight} flight @returns {LonLat[]} */
export function trackOf({ section, waypoints }) {
  const samples = section.columns.map(({ lon, lat, start_nm, end_nm }) => ({
    lon,
    lat,
    distance_nm: (start_nm + end_nm) / 2,
  }));
  let previous = waypoints[0].lon;
  return [...waypoints, ...samples]
    .sort((a, b) => a.distance_nm - b.distance_nm)
    .map(({ lon, lat }) => {
      previous = longitudeNear(lon, previous);
      return [previous, lat];
    });
}

/** Coordinates are too long for a label, so they go by their number. @param {Place} waypoint @param {number} index */
export const shortName = ({ name }, index) => (name.includes(",") ? `WP${index + 1}` : name);

/** @param {maplibregl.Map} map */
export function drawRoute(map) {
  setFeatures(map, "route", []);
  const source = "route";
  /** @type {maplibregl.FilterSpecification} */
  const filter = ["==", ["geometry-type"], "Point"];
  for (const [id, colour, width] of /** @type {const} */ ([
    ["route-casing", INK, 5.5],
    ["route-line", "#ffffff", 2.5],
  ])) {
    const paint = { "line-color": colour, "line-width": width };
    // Under every label, so that it strikes out no height.
    map.addLayer({ id, type: "line", source, layout: { "line-join": "round" }, paint }, "airports");
  }
  map.addLayer({
    id: "waypoints",
    type: "circle",
    source,
    filter,
    paint: {
      "circle-radius": 4.5,
      "circle-color": "#ffffff",
      "circle-stroke-color": INK,
      "circle-stroke-width": 2,
    },
  });
  map.addLayer({
    id: "waypoint-names",
    type: "symbol",
    source,
    filter,
    layout: {
      "text-field": ["get", "name"],
      "text-font": LABEL_FONT,
      "text-size": 13,
      "text-variable-anchor": ["left", "right", "bottom", "top"],
      "text-radial-offset": 0.8,
    },
    paint: { ...LABEL_PAINT, "text-halo-width": 2 },
  });

  watch(["briefing", "lastDrawn", "isDrawing"], () => {
    const { briefing, isDrawing, lastDrawn } = state;
    const marks = briefing?.waypoints.map((each, i) =>
      pointFeature([each.lon, each.lat], { name: shortName(each, i) }),
    );
    const first = isDrawing && lastDrawn ? [pointFeature(lastDrawn, { name: "" })] : [];
    setFeatures(map, source, briefing && marks ? [lineFeature(trackOf(briefing)), ...marks] : first);
  });
}
