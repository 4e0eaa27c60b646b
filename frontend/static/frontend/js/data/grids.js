// The size of an export, so that the page can offer one that the server will make.

export const RESOLUTIONS_DEG = [0.02, 0.05, 0.1, 0.25, 0.5, 1, 2];
// The server's limits. It has the last word.
const [MAX_TIMES, MAX_PLACES, MAX_VALUES, MAX_ALTITUDES] = [100, 1e6, 1e8, 128];
const ANSWER_NAMES = 10;

/** NaN if they cannot be read. @param {string} text */
function altitudeCount(text) {
  const counts = text.split(",").map((part) => {
    if (!/^\s*\d+\s*(:\s*\d+\s*:\s*\d+\s*)?$/.test(part)) return Number.NaN;
    const [lowest, highest = lowest, step = 1] = part.split(":").map(Number);
    return lowest <= highest && step > 0 ? Math.floor((highest - lowest) / step) + 1 : Number.NaN;
  });
  return counts.reduce((sum, count) => sum + count);
}

/** @param {import("./products.js").Selection} chosen @param {boolean} isOutlook */
export function gridOf(chosen, isOutlook) {
  const [west, south, east, north] = chosen.area.split(",").map(Number);
  const spansDeg = [north - south, east - west + (east < west ? 360 : 0)];
  const periodMs = Date.parse(chosen.end) - Date.parse(chosen.start);
  const times = Math.floor(periodMs / (Number(chosen.step_minutes) * 60_000)) + 1;
  const altitudes = isOutlook ? altitudeCount(chosen.altitudes_ft) : 1;
  const valuesPerPlace = isOutlook ? altitudes * ANSWER_NAMES : chosen.layers.split(",").length + 1;

  const grids = (chosen.resolution_deg ? [Number(chosen.resolution_deg)] : RESOLUTIONS_DEG).map((deg) => {
    const [rows, columns] = spansDeg.map((span) => Math.floor(span / deg + 0.499));
    const places = times * rows * columns;
    return { deg, rows, columns, fits: places <= MAX_PLACES && places * valuesPerPlace <= MAX_VALUES };
  });
  const { deg, rows, columns, fits } = grids.find((grid) => grid.fits) ?? grids[grids.length - 1];
  const problems = [
    !(chosen.start && chosen.end) && "Give both From and To.",
    !(altitudes <= MAX_ALTITUDES) &&
      `Give up to ${MAX_ALTITUDES} altitudes, as 3000,9000 or 3000:18000:3000.`,
    times > MAX_TIMES && `That is ${times} times, and the limit is ${MAX_TIMES}. Take a longer step.`,
    !fits && "That is too much for one download. Take larger cells, a smaller box or fewer times.",
  ];
  const parts = [count(times, "time"), isOutlook && count(altitudes, "altitude")].filter(Boolean);
  return {
    deg,
    problem: problems.find(Boolean) || "",
    size: `${parts.join(", ")}, ${rows} × ${columns} cells of ${deg}°`,
  };
}

/** @param {number} number @param {string} noun */
const count = (number, noun) => `${number} ${noun}${number === 1 ? "" : "s"}`;
