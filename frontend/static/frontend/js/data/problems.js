// What is wrong with a link or with the form, so that nothing is quietly taken for something else.

/** West beyond east crosses 180 degrees. A box that is then wider than this has its edges swapped. */
const WIDEST_CROSSING_DEG = 180;

/** @param {import("./products.js").Selection} chosen */
export const periodProblem = ({ start, end }) =>
  Date.parse(start) > Date.parse(end) ? "From is after To. Give the earlier time first." : "";

/** @param {number[]} lats @param {number[]} lons */
function rangeProblem(lats, lons) {
  if (lats.some((lat) => Math.abs(lat) > 90)) return "A latitude lies from −90 to 90.";
  return lons.some((lon) => Math.abs(lon) > 180)
    ? "A longitude lies from −180 to 180. West is negative."
    : "";
}

/** @param {import("./products.js").Selection} chosen */
export const pointProblem = ({ lat, lon }) => rangeProblem([Number(lat)], [Number(lon)]);

/** @param {import("./products.js").Selection} chosen */
export function boxProblem({ bbox }) {
  if (!bbox) return "";
  const [west, south, east, north] = bbox.split(",").map(Number);
  const crossingDeg = east + 360 - west;
  if (south > north) return "South lies north of North. Swap them.";
  if (west === east || south === north) return "The box has no area: two of its edges are the same.";
  const isSwapped = west > east && crossingDeg > WIDEST_CROSSING_DEG;
  const swapped = `West lies east of East, so the box would run ${Math.round(crossingDeg)}° round the world. Swap them.`;
  return rangeProblem([south, north], [west, east]) || (isSwapped ? swapped : "");
}

/**
 * The parts of a link that the form could not take.
 * @param {Record<string, string>} linked @param {Record<string, string>} taken the form's values
 */
export function misreadParts(linked, taken) {
  const names = ["product", "start", "end", "west", "south", "east", "north", "lat", "lon", "layer"];
  names.push("time", "step_minutes", "resolution_deg", "altitude_ft", "grid_format", "areas_format");
  const layers = taken.layers?.split(",") ?? [];
  return [
    ...names
      .filter((name) => linked[name] && linked[name] !== taken[name])
      .map((name) => `${name}=${linked[name]}`),
    ...(linked.layers?.split(",") ?? [])
      .filter((name) => name && !layers.includes(name))
      .map((name) => `layers=${name}`),
  ];
}
