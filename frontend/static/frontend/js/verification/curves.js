// The scoreboard's curves, with a line for each source.
import { chart, chartHolder, line, linear, pathThrough, text, valueAxis } from "../shared/chart.js";
import { byId, fill, html, svg } from "../shared/dom.js";
import { counted } from "../shared/format.js";
import { keyList, keyPicture } from "../shared/legend.js";
import { SOURCE_TITLES, shareText } from "./sources.js";

const MARGIN = { top: 24, right: 14, bottom: 38, left: 40 };
const TICKS = [0, 0.25, 0.5, 0.75, 1];
// A tenth of the scale with fewer reports than this says nothing of reliability.
const MIN_REPORTS_IN_BIN = 10;

/** @typedef {{x: number | null, y: number | null, words?: string}} Point */
/** @typedef {{title: string, across: string, up: string, pointsOf: (scores: SourceScores) => Point[]}} Plot */

/** @type {Plot[]} */
const PLOTS = [
  {
    title: "ROC curve: higher is better",
    across: "Other reports that were warned of",
    up: "Ice that was warned of",
    pointsOf: ({ curve = [] }) => curve.map(({ pofd, pody }) => ({ x: pofd, y: pody })),
  },
  {
    title: "Detection against volume: higher is better",
    across: "Air warned, around the reports",
    up: "Ice that was warned of",
    pointsOf: ({ curve = [] }) => curve.map(({ volume, pody }) => ({ x: volume, y: pody })),
  },
  {
    title: "Reliability: the diagonal is best",
    across: "Chance given",
    up: "Reports that had the ice",
    pointsOf: ({ reliability = [] }) =>
      reliability
        .filter(({ observed }) => observed.count >= MIN_REPORTS_IN_BIN)
        .map(({ chance, observed: { value, count } }) => ({
          x: chance,
          y: value,
          words: `at ${shareText(chance)}, ${shareText(value)} of ${counted(count, "report")}`,
        })),
  },
];

/** @param {Plot} plot @param {SourceScores[]} sources @param {number} width @param {number} height */
function curveChart({ title, across, up, pointsOf }, sources, width, height) {
  const [right, bottom] = [width - MARGIN.right, height - MARGIN.bottom];
  const [x, y] = [linear(0, 1, MARGIN.left, right), linear(0, 1, bottom, MARGIN.top)];
  // The outlook comes first, and is drawn on top.
  const lines = sources.toReversed().map((scores) => {
    const points = pointsOf(scores).flatMap(({ x: along, y: high, words }) =>
      along === null || high === null ? [] : { cx: x(along), cy: y(high), words },
    );
    const dots = points.map(
      ({ cx, cy, words }) =>
        words &&
        svg("circle", { cx, cy, r: 2.5 }, svg("title", {}, `${SOURCE_TITLES[scores.source]}: ${words}`)),
    );
    const path = svg("path", { d: pathThrough(points.map(({ cx, cy }) => [cx, cy])) });
    return points.length > 0 && svg("g", { class: `source ${scores.source}` }, path, ...dots);
  });
  return chart(
    width,
    height,
    title,
    ...valueAxis(TICKS, y, MARGIN.left, right, shareText),
    ...TICKS.map((tick) => text(x(tick), bottom + 12, shareText(tick))),
    line(x(0), y(0), x(1), y(1), "grid-line"),
    text(0, 8, up, "start"),
    text(x(0.5), height - 7, across),
    ...lines,
    !lines.some(Boolean) && text(x(0.5), y(0.62), "Too few reports", "middle", "strong haloed"),
  );
}

export function createCurves() {
  const holders = PLOTS.map((plot) => {
    const frame = html("div");
    byId("curves").append(html("figure", {}, html("figcaption", {}, plot.title), frame));
    return { plot, draw: chartHolder(frame) };
  });
  return (/** @type {SourceScores[]} */ sources) => {
    /** @type {[Element, string][]} */
    const key = sources.map(({ source }) => [
      keyPicture(svg("g", { class: `source ${source}` }, svg("path", { d: "M0 7h22" }))),
      SOURCE_TITLES[source],
    ]);
    fill(byId("curves-key"), keyList(key, "inline"));
    for (const { plot, draw } of holders) draw((width, height) => curveChart(plot, sources, width, height));
  };
}
