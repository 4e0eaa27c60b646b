// The ice along a flight, from its departure on the left, in the map's colours.
import { html, svg } from "../shared/dom.js";
import { whole } from "../shared/format.js";
import { HATCH, keyPicture, outlookPaint, swatch } from "../shared/legend.js";
import { board } from "./board.js";
import { CONDITIONS } from "./words.js";

// A mile of ice on a long flight must still show.
const NARROWEST_PERCENT = 1;
const BAND = { y: 8, height: 16 };

/** @param {FlightCondition} condition */
const entryOf = (condition) => board.legend.find(({ name }) => name === condition);

/** @param {FlightCondition} condition */
const labelOf = (condition) => entryOf(condition)?.label ?? condition;

const reportMark = () => svg("path", { class: "strip-report", d: "M-5 0h10l-5 8z" });

/** @param {WatchBriefing | null} briefing */
export function strip(briefing) {
  const totalNm = briefing?.distance_nm;
  if (!totalNm) {
    const unknown = svg("rect", { ...BAND, width: "100%", fill: HATCH });
    return svg("svg", { class: "strip", role: "img", "aria-label": "Unknown all the way" }, unknown);
  }
  const percent = (/** @type {number} */ nm) => (100 * nm) / totalNm;
  const described = briefing.strip.map(
    ({ condition, start_nm, end_nm }) => `${labelOf(condition)}, ${whole(start_nm)} to ${whole(end_nm)} NM`,
  );
  const pieces = briefing.strip
    .map((piece, i) => ({ ...piece, words: described[i] }))
    .sort((a, b) => CONDITIONS.indexOf(b.condition) - CONDITIONS.indexOf(a.condition))
    .map(({ condition, start_nm, end_nm, words }) => {
      const width = Math.max(percent(end_nm - start_nm), NARROWEST_PERCENT);
      const place = { ...BAND, x: `${Math.min(percent(start_nm), 100 - width)}%`, width: `${width}%` };
      return svg("rect", { ...place, fill: outlookPaint(entryOf(condition)) }, svg("title", {}, words));
    });
  const left = percent(briefing.strip[0].start_nm);
  return svg(
    "svg",
    { class: "strip", role: "img", "aria-label": described.join("; ") },
    svg("line", { class: "strip-flown", x2: `${left}%`, y1: 16, y2: 16 }),
    ...pieces,
    svg("rect", { ...BAND, class: "strip-edge", x: `${left}%`, width: `${Math.max(100 - left, 0)}%` }),
    ...briefing.reports.map(({ distance_nm, raw }) =>
      svg("svg", { x: `${percent(distance_nm)}%` }, svg("title", {}, raw), reportMark()),
    ),
  );
}

export function stripKey() {
  return [
    ...CONDITIONS.map((name) => html("li", {}, swatch(outlookPaint(entryOf(name))), labelOf(name))),
    html("li", {}, keyPicture(svg("svg", { x: 11, y: 3 }, reportMark())), "Pilot report of ice"),
    html("li", {}, keyPicture(svg("line", { class: "strip-flown", x2: 22, y1: 7, y2: 7 })), "Flown"),
  ];
}
