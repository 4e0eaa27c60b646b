// The parts of a hand-drawn SVG chart.
import { svg } from "./dom.js";

/** @typedef {(value: number) => number} Scale */

/** @param {number} from @param {number} to @param {number} fromPx @param {number} toPx @returns {Scale} */
export const linear = (from, to, fromPx, toPx) => (value) =>
  fromPx + ((value - from) / (to - from || 1)) * (toPx - fromPx);

/** Round values from zero, at most `most` steps. @param {number} limit @param {number} most */
export function roundTicks(limit, most) {
  const least = Math.max(limit, 1) / Math.max(1, most);
  const power = 10 ** Math.floor(Math.log10(least));
  const step = power * ([1, 2, 5].find((factor) => power * factor >= least) ?? 10);
  return Array.from({ length: Math.floor(limit / step) + 1 }, (_, i) => i * step);
}

/** @param {number} width @param {number} height @param {string} label @param {import("./dom.js").Child[]} parts */
export function chart(width, height, label, ...parts) {
  const viewBox = `0 0 ${width} ${height}`;
  return svg("svg", { class: "chart", width, height, viewBox, role: "img", "aria-label": label }, ...parts);
}

/** @param {number} x @param {number} y @param {string} words @param {string} [anchor] @param {string} [look] */
export function text(x, y, words, anchor = "middle", look) {
  return svg("text", { x, y, dy: "0.35em", "text-anchor": anchor, class: look }, words);
}

/** @param {number} x1 @param {number} y1 @param {number} x2 @param {number} y2 @param {string} look */
export const line = (x1, y1, x2, y2, look) => svg("line", { x1, y1, x2, y2, class: look });

/**
 * @param {number} left @param {number} top @param {number} right @param {number} bottom
 * @param {import("./dom.js").Attributes} look
 */
export function box(left, top, right, bottom, look) {
  const [width, height] = [Math.max(0, right - left), Math.max(0, bottom - top)];
  return svg("rect", { x: left, y: top, width, height, ...look });
}

/**
 * Horizontal rules, each with its value on the left.
 * @param {number[]} values @param {Scale} y @param {number} left @param {number} right
 * @param {(value: number) => string} name
 */
export function valueAxis(values, y, left, right, name) {
  return values.flatMap((value) => [
    line(left, y(value), right, y(value), "grid-line"),
    text(left - 6, y(value), name(value), "end"),
  ]);
}

/** A line through the points, broken where one is null. @param {([number, number] | null)[]} points */
export function pathThrough(points) {
  return points.map((point, i) => (point ? `${points[i - 1] ? "L" : "M"}${point}` : "")).join("");
}

/** Keeps a chart at its element's size, so that its text is never scaled. @param {HTMLElement} element */
export function chartHolder(element) {
  /** @type {((width: number, height: number) => Element) | null} */
  let draw = null;
  const redraw = () => {
    if (draw && element.clientWidth) element.replaceChildren(draw(element.clientWidth, element.clientHeight));
  };
  new ResizeObserver(redraw).observe(element);
  return (/** @type {NonNullable<typeof draw>} */ drawing) => {
    draw = drawing;
    redraw();
  };
}
