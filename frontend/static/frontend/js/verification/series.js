// Scores over time, with their intervals, for both products side by side.
import { chart, chartHolder, line, linear, pathThrough, text, valueAxis } from "../shared/chart.js";
import { byId, fill, html, svg } from "../shared/dom.js";
import { day, dayAndMonth } from "../shared/format.js";
import { keyList } from "../shared/legend.js";
import { intervalText, rateOf, SCORES, scoreText } from "./scores.js";

/** @typedef {import("./scores.js").ScoreName} ScoreName */

/** @type {ScoreName[]} */
const PLOTTED = ["pody", "podn", "pofa", "tss"];
const PRODUCTS = { blended_threat: "Blended", icing_threat: "As published" };
const MARGIN = { top: 10, right: 4, bottom: 22, left: 40 };
const INSET_PX = 36;
const LABEL_SPACING_PX = 84;
const APART_PX = 4;

/** Shape tells the products apart as well as colour. @param {string} layer @param {number} x @param {number} y */
function mark(layer, x, y) {
  if (layer === "blended_threat") return svg("circle", { cx: x, cy: y, r: 3.5, fill: "currentColor" });
  return svg("rect", {
    x: x - 3,
    y: y - 3,
    width: 6,
    height: 6,
    fill: "var(--surface)",
    stroke: "currentColor",
    "stroke-width": 1.5,
  });
}

/** @param {ScoredGroup} scored */
const timeOf = ({ group }) => Date.parse(group.week ?? group.month);

/**
 * @param {ScoredGroup[]} groups @param {import("./scores.js").Reading} reading @param {ScoreName} name
 * @param {number} width @param {number} height
 */
function seriesChart(groups, reading, name, width, height) {
  const times = [...new Set(groups.map(timeOf))].sort((a, b) => a - b);
  const [left, right, bottom] = [MARGIN.left, width - MARGIN.right, height - MARGIN.bottom];
  const along = linear(times[0], times[times.length - 1], left + INSET_PX, right - INSET_PX);
  const x = times.length > 1 ? along : () => (left + right) / 2;
  const ticks = SCORES[name].isSigned ? [-1, -0.5, 0, 0.5, 1] : [0, 0.25, 0.5, 0.75, 1];
  const y = linear(ticks[0], 1, bottom, MARGIN.top);

  const products = Object.entries(PRODUCTS).map(([layer, title], i) => {
    const points = groups
      .filter((group) => group.layer === layer)
      .map((group) => ({
        time: timeOf(group),
        rate: rateOf(group, reading, name),
        px: x(timeOf(group)) + (i ? APART_PX : -APART_PX),
      }));
    const trend = pathThrough(
      points.map(({ px, rate }) => (rate.value === null ? null : [px, y(rate.value)])),
    );
    const marks = points.map(({ px, time, rate }) => {
      if (rate.value === null) return null;
      const words = `${title}, from ${day(time)}: ${scoreText(name, rate.value)} (${intervalText(name, rate)})`;
      const interval = line(px, y(rate.low ?? rate.value), px, y(rate.high ?? rate.value), "interval");
      return svg("g", {}, svg("title", {}, words), interval, mark(layer, px, y(rate.value)));
    });
    return svg("g", { class: layer }, svg("path", { class: "trend", d: trend }), ...marks);
  });

  let freeFromPx = 0;
  const dates = times.map((time, i) => {
    if (x(time) < freeFromPx) return null;
    freeFromPx = x(time) + LABEL_SPACING_PX;
    const isNewYear = i === 0 || new Date(time).getUTCFullYear() !== new Date(times[0]).getUTCFullYear();
    return text(x(time), bottom + 13, isNewYear ? day(time) : dayAndMonth(time));
  });
  const axis = valueAxis(ticks, y, left, right, (value) => scoreText(name, value));
  return chart(width, height, `${SCORES[name].title} over time`, ...axis, ...dates, ...products);
}

export function createSeries() {
  /** @type {[Element, string][]} */
  const key = Object.entries(PRODUCTS).map(([layer, title]) => [
    svg("svg", { class: `mark ${layer}`, "aria-hidden": "true" }, mark(layer, 7, 7)),
    title,
  ]);
  fill(byId("series-key"), keyList(key, "inline"));
  const holders = PLOTTED.map((name) => {
    const frame = html("div");
    const { title, code } = SCORES[name];
    byId("series").append(html("figure", {}, html("figcaption", {}, `${title} (${code})`), frame));
    return { name, draw: chartHolder(frame) };
  });
  return (/** @type {ScoredGroup[]} */ groups, /** @type {import("./scores.js").Reading} */ reading) => {
    for (const { name, draw } of holders)
      draw((width, height) => seriesChart(groups, reading, name, width, height));
  };
}
