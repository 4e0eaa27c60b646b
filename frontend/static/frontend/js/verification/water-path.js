// What pilots reported, by the liquid water path that the satellite measured there.
import { box, chart, chartHolder, linear, text, valueAxis } from "../shared/chart.js";
import { byId, fill, svg } from "../shared/dom.js";
import { counted, whole } from "../shared/format.js";
import { keyList, swatch } from "../shared/legend.js";

const MARGIN = { top: 22, bottom: 38, left: 40 };
const LABEL_SPACING_PX = 34;
/** From the bottom of a bar up. */
const CLASSES = /** @type {const} */ ([
  ["moderate_or_greater", "Moderate or greater", "#c2187a"],
  ["light", "Light", "#62b6ec"],
  ["none", "No icing", "var(--rule)"],
]);

/** @param {WaterPathBin} bin */
const totalOf = (bin) => bin.none + bin.light + bin.moderate_or_greater;

/** @param {WaterPathBin[]} bins @param {number} width @param {number} height */
function frequencyChart(bins, width, height) {
  const bottom = height - MARGIN.bottom;
  const x = linear(0, bins.length, MARGIN.left, width);
  const y = linear(0, 1, bottom, MARGIN.top);
  const labelStep = Math.ceil(LABEL_SPACING_PX / (x(1) - x(0)));
  const bars = bins.map((bin, i) => {
    let below = 0;
    const pieces = CLASSES.map(([name, title, paint]) => {
      if (!bin[name]) return null;
      const share = bin[name] / totalOf(bin);
      below += share;
      const piece = box(x(i) + 2, y(below), x(i + 1) - 2, y(below - share), { fill: paint });
      return fill(piece, svg("title", {}, `${title}: ${bin[name]} of ${totalOf(bin)}`));
    });
    const edge = i % labelStep === 0 && text(x(i), bottom + 11, whole(bin.min_g_m2));
    return svg("g", {}, ...pieces, text(x(i + 0.5), MARGIN.top - 14, whole(totalOf(bin))), edge);
  });
  return chart(
    width,
    height,
    "Share of reports with no, light, and moderate or greater icing, by liquid water path",
    ...valueAxis([0, 0.25, 0.5, 0.75, 1], y, MARGIN.left, width, (share) => `${100 * share}%`),
    ...bars,
    text(MARGIN.left - 6, MARGIN.top - 14, "n", "end"),
    text((MARGIN.left + width) / 2, height - 7, "Liquid water path, g/m²"),
  );
}

/** @param {WaterPathThreshold | null} best @param {boolean} splits */
function thresholdWords(best, splits) {
  if (!best) return "There are too few graded reports to suggest a threshold for moderate icing.";
  const [threshold, reports] = [`${whole(best.threshold_g_m2)} g/m²`, counted(best.count, "report")];
  const graded = `${whole(100 * best.podl)}% of light and ${whole(100 * best.podm)}% of moderate graded right`;
  return splits
    ? `${threshold} would have best split light from moderate, on ${reports}: ${graded}.`
    : `No threshold clearly splits light from moderate, on ${reports}. The best, ${threshold}, has ${graded}.`;
}

export function createWaterPath() {
  const draw = chartHolder(byId("water-path"));
  fill(
    byId("water-key"),
    keyList(
      CLASSES.map(([, title, paint]) => [swatch(paint), title]),
      "inline",
    ),
  );
  return (/** @type {Verification["water_path"]} */ { bins, best_threshold: best, threshold_splits }) => {
    const isEmpty = !bins.some(totalOf);
    byId("water-path").hidden = byId("water-key").hidden = isEmpty;
    byId("water-note").textContent = isEmpty
      ? "No match has a water path yet. It is measured by day, in liquid cloud."
      : thresholdWords(best, threshold_splits);
    draw((width, height) => frequencyChart(bins, width, height));
  };
}
