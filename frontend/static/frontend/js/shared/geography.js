/** @param {number} lon */
export const wrapLongitude = (lon) => lon - 360 * Math.round(lon / 360);

/** The same meridian, on the copy of the world nearest to another. @param {number} lon @param {number} nearLon */
export const longitudeNear = (lon, nearLon) => nearLon + wrapLongitude(lon - nearLon);

/** With east beyond 180 where the box crosses it, as MapLibre wants. @param {Bounds} bounds @returns {Bounds} */
export const unwrapped = ([west, south, east, north]) => [
  west,
  south,
  east < west ? east + 360 : east,
  north,
];

/** @param {Bounds} first @param {Bounds} second */
export function overlap(first, second) {
  const [a, b] = [unwrapped(first), unwrapped(second)];
  const centresApart = Math.abs(wrapLongitude((a[0] + a[2] - b[0] - b[2]) / 2));
  return a[1] < b[3] && b[1] < a[3] && centresApart < (a[2] - a[0] + b[2] - b[0]) / 2;
}

/** The box round some points, which must not jump at 180 degrees. @param {LonLat[]} points @returns {Bounds} */
export function boundsOf(points) {
  const [lons, lats] = [points.map(([lon]) => lon), points.map(([, lat]) => lat)];
  return [Math.min(...lons), Math.min(...lats), Math.max(...lons), Math.max(...lats)];
}

/** What the map shows, as the API takes it. @param {maplibregl.Map} map @returns {Bounds} */
export function visibleBounds(map) {
  const [[west, south], [east, north]] = map.getBounds().toArray();
  const [left, right] = east - west >= 359 ? [-180, 180] : [wrapLongitude(west), wrapLongitude(east)];
  return /** @type {Bounds} */ ([left, south, right, north].map((degrees) => Number(degrees.toFixed(2))));
}

/**
 * @param {LonLat} coordinates @param {GeoJSON.GeoJsonProperties} [properties]
 * @returns {GeoJSON.Feature}
 */
export const pointFeature = (coordinates, properties = {}) => ({
  type: "Feature",
  properties,
  geometry: { type: "Point", coordinates },
});

/** @param {LonLat[]} coordinates @returns {GeoJSON.Feature} */
export const lineFeature = (coordinates) => ({
  type: "Feature",
  properties: {},
  geometry: { type: "LineString", coordinates },
});

/** @satisfies {Record<string, {title: string, bounds: Bounds}>} */
export const REGIONS = {
  us: { title: "United States", bounds: [-125, 24.5, -66.5, 49.5] },
  alaska: { title: "Alaska", bounds: [-170, 52, -130, 71] },
  europe: { title: "Europe", bounds: [-12.5, 30, 35, 55] },
};
