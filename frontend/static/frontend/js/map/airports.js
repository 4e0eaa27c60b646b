// Airports, more of them as the map zooms in.
import { request } from "../shared/api.js";
import { addPicture, BASEMAP_URL, LABEL_FONT, LABEL_PAINT, setFeatures } from "../shared/basemap.js";
import { pointFeature } from "../shared/geography.js";

/** For large, medium and small airports. */
const FIRST_ZOOM_BY_RANK = [4, 6, 8];
const DOT_SIZE_PX = 8;

/** @param {maplibregl.Map} map */
export function startAirports(map) {
  addPicture(map, "airport", DOT_SIZE_PX, (context) => {
    Object.assign(context, { fillStyle: "#ffffff", strokeStyle: "#14202e", lineWidth: 1.4 });
    context.arc(DOT_SIZE_PX / 2, DOT_SIZE_PX / 2, 2.6, 0, 2 * Math.PI);
    context.fill();
    context.stroke();
  });
  setFeatures(map, "airports", []);
  map.addLayer({
    id: "airports",
    type: "symbol",
    source: "airports",
    filter: [">=", ["zoom"], ["get", "firstZoom"]],
    layout: {
      "icon-image": "airport",
      "text-field": ["get", "name"],
      "text-font": LABEL_FONT,
      "text-size": 10.5,
      "text-anchor": "left",
      "text-offset": [0.55, 0],
      "text-padding": 10,
      "symbol-sort-key": ["get", "firstZoom"],
    },
    paint: LABEL_PAINT,
  });
  request(`${BASEMAP_URL}airports.json`)
    .then((response) => response.json())
    .then((/** @type {[string, number, number, number][]} */ rows) => {
      const features = rows.map(([name, lon, lat, rank]) =>
        pointFeature([lon, lat], { name, firstZoom: FIRST_ZOOM_BY_RANK[rank] }),
      );
      setFeatures(map, "airports", features);
    })
    .catch(() => {}); // the banner already says when the server is away
}
