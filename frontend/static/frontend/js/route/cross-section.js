// The route from the side: terrain, freezing level, cloud, icing and pilot reports.
import { ceilingFt, heightScale, profileBoxes } from "../map/column-chart.js";
import { openReport } from "../map/report-details.js";
import { Threat, threatClass, threatPaint } from "../map/threat.js";
import { box, chart, line, linear, pathThrough, roundTicks, text, valueAxis } from "../shared/chart.js";
import { svg } from "../shared/dom.js";
import { feet, whole } from "../shared/format.js";
import { HATCH, keyList, keyPicture, STIPPLE, swatch } from "../shared/legend.js";
import { severity, symbolName, symbolSvg } from "../shared/symbols.js";
import { shortName } from "./line.js";
import { icingReports } from "./summary.js";

/** @typedef {import("../shared/chart.js").Scale} Scale */

const MARGIN = { top: 18, right: 4, bottom: 20, left: 44 };
const SYMBOL_PX = 22;
const NAME_SPACING_PX = 52;
const WORST_FIRST = [
  Threat.MODERATE_OR_GREATER,
  Threat.LIGHT_HIGH,
  Threat.POSSIBLE,
  Threat.LIGHT_MEDIUM,
  Threat.LIGHT_LOW,
];

/** @param {Route} route @param {Scale} x @param {Scale} y */
function ground({ samples, distance_nm }, x, y) {
  const profile = samples.map((sample) => `L${x(sample.distance_nm)},${y(sample.terrain_ft ?? 0)}`).join("");
  const [first, last] = [samples[0], samples[samples.length - 1]].map(({ terrain_ft }) => y(terrain_ft ?? 0));
  const outline = `M${x(0)},${y(0)}V${first}${profile}L${x(distance_nm)},${last}V${y(0)}Z`;
  return svg("path", { class: "terrain", d: outline });
}

/** Names that would collide give way, but never the two ends. @param {Route} route @param {Scale} x @param {number} bottom */
function waypointMarks({ waypoints, distance_nm }, x, bottom) {
  let freeFromPx = 0;
  return waypoints.flatMap((waypoint, i) => {
    const px = x(waypoint.distance_nm);
    const anchor = i === 0 ? "start" : i === waypoints.length - 1 ? "end" : "middle";
    const hasRoom = anchor !== "middle" || (px >= freeFromPx && px <= x(distance_nm) - 1.2 * NAME_SPACING_PX);
    if (hasRoom) freeFromPx = px + NAME_SPACING_PX * (i === 0 ? 1.2 : 1);
    return [
      line(px, MARGIN.top, px, bottom, "waypoint-line"),
      hasRoom && text(px, 7, shortName(waypoint, i), anchor, "strong"),
    ];
  });
}

/** @param {Route} route @param {Scale} x @param {Scale} y */
function reportMarks(route, x, y) {
  const worstLast = icingReports(route).sort((a, b) => severity(a) - severity(b));
  return worstLast.map((report) => {
    if (report.altitude_ft === null) return null;
    const corner = { x: x(report.distance_nm) - SYMBOL_PX / 2, y: y(report.altitude_ft) - SYMBOL_PX / 2 };
    const mark = symbolSvg(symbolName(report), SYMBOL_PX, { ...corner, "data-report": report.id });
    mark.prepend(svg("title", {}, report.raw));
    mark.addEventListener("click", () => openReport(report.id));
    return mark;
  });
}

/** @param {Route} route @param {number} width @param {number} height */
export function crossSection(route, width, height) {
  const { samples, distance_nm, altitude_ft: altitude } = route;
  const [left, right, bottom] = [MARGIN.left, width - MARGIN.right, height - MARGIN.bottom];
  const highestMark = Math.max(
    altitude ?? 0,
    ...icingReports(route).map((report) => report.altitude_ft ?? 0),
  );
  const ceiling = ceilingFt(samples, highestMark);
  const x = linear(0, distance_nm, left, right);
  const y = heightScale(ceiling, bottom, MARGIN.top);
  const freezing = samples.map(({ distance_nm: nm, freezing_level_ft: ft }) =>
    ft === null ? null : /** @type {[number, number]} */ ([x(nm), y(ft)]),
  );
  const distances = roundTicks(distance_nm, (right - left) / 70).filter((nm) => x(nm) < right - 14);
  return chart(
    width,
    height,
    "Cross-section of the route. The summary by altitude gives the same in figures.",
    box(left, MARGIN.top, right, bottom, { class: "sky" }),
    svg(
      "g",
      { class: "blocks" },
      ...samples.flatMap((each) => profileBoxes(each, x(each.start_nm), x(each.end_nm), y)),
    ),
    ...valueAxis(roundTicks(ceiling, (bottom - MARGIN.top) / 20), y, left, right, (ft) =>
      ft ? whole(ft) : "0 ft",
    ),
    ground(route, x, y),
    svg("path", { class: "freezing-line", d: pathThrough(freezing) }),
    ...waypointMarks(route, x, bottom),
    ...distances.map((nm) => text(x(nm), bottom + 11, nm ? whole(nm) : "0 NM", nm ? "middle" : "start")),
    ...(altitude === null
      ? []
      : [
          line(left, y(altitude), right, y(altitude), "flight-line"),
          text(left + 5, Math.max(y(altitude) - 9, MARGIN.top + 9), feet(altitude), "start", "strong haloed"),
        ]),
    ...reportMarks(route, x, y),
  );
}

/** Names the kinds of icing that this route meets, and everything else in the chart. @param {Route} route */
export function crossSectionKey({ samples }) {
  const met = new Set(samples.flatMap(({ bands }) => bands.map(({ threat }) => threat)));
  /** @type {[Element, string][]} */
  const icing = WORST_FIRST.filter((code) => met.has(code)).map((code) => [
    swatch(threatPaint(code)),
    threatClass(code)?.label ?? "",
  ]);
  return keyList(
    [
      ...icing,
      [swatch(HATCH), "Unknown"],
      [swatch(STIPPLE), "No data"],
      [swatch("var(--cloud)"), "Cloud"],
      [keyPicture(line(0, 7, 22, 7, "freezing-line")), "Freezing level"],
      [swatch("var(--terrain)"), "Terrain"],
    ],
    "inline",
  );
}
