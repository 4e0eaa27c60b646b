// The flight from the side, each place at the time that the aircraft passes it.
import { isWarning } from "../map/advisory-list.js";
import { heightScale } from "../map/column-chart.js";
import { box, chart, line, linear, pathThrough, roundTicks, text, valueAxis } from "../shared/chart.js";
import { html, svg } from "../shared/dom.js";
import { feet, thousands, whole, zulu } from "../shared/format.js";
import { GRID, keyList, keyPicture, swatch } from "../shared/legend.js";
import { symbolSvg } from "../shared/symbols.js";
import { conditionPaint, conditionWords, WORST_FIRST } from "./conditions.js";
import { shortName } from "./line.js";
import {
  advisoryBoxes,
  advisoryLook,
  cloudAndIce,
  conditionsIn,
  DROPS,
  dropsPattern,
  temperatures,
} from "./section-air.js";
import { hasReportsOfNoAltitude, reportMarks, SYMBOL_PX } from "./section-reports.js";

/** @typedef {import("./section-air.js").Scales} Scales */

const MARGIN = { top: 16, right: 28, bottom: 30, left: 28 };
const NAME_LETTER_PX = 8;
const READING_STEP_FT = 100;
const LOWEST_TOP_FT = 10_000;
/** Ice is shown this far over the aircraft's ceiling, and air this far over its cruise. */
const HEADROOM_FT = 4000;

/** @param {Flight} flight */
function chartTopFt({ section, altitude_ft, aircraft, reports }) {
  const tops = section.columns.flatMap(({ bands, freezing_levels_ft, terrain_ft }) => [
    terrain_ft,
    ...freezing_levels_ft,
    ...bands
      .filter(({ condition }) => condition !== "unknown")
      .map(({ top_ft }) => Math.min(top_ft, aircraft.ceiling_ft + HEADROOM_FT)),
  ]);
  const reported = reports.flatMap(({ layers }) => layers.map(({ top_ft }) => top_ft ?? 0));
  const highestFt = Math.max(LOWEST_TOP_FT, altitude_ft + HEADROOM_FT, Math.max(...tops, ...reported) + 1500);
  return Math.min(section.top_ft, 1000 * Math.ceil(highestFt / 1000));
}

/** @param {FlightSection} section @param {number} nm */
const columnAt = ({ columns }, nm) =>
  columns.find(({ end_nm }) => nm <= end_nm) ?? columns[columns.length - 1];

/** @param {Flight} flight @param {Scales} scales */
function ground({ section, distance_nm }, { x, y }) {
  const steps = section.columns.map(({ end_nm, terrain_ft }) => `V${y(terrain_ft)}H${x(end_nm)}`).join("");
  return svg("path", {
    "data-terrain": true,
    fill: GRID,
    d: `M${x(0)},${y(0)}${steps}H${x(distance_nm)}V${y(0)}Z`,
  });
}

/** Names that would collide give way: first an airway's own points, and never the two ends. @param {Flight} flight @param {Scales} scales */
function waypointMarks({ waypoints }, { x, y, topFt }) {
  const last = waypoints.length - 1;
  const rank = (/** @type {number} */ i) =>
    i === 0 || i === last ? 0 : waypoints[i].via && waypoints[i].via === waypoints[i + 1].via ? 2 : 1;
  /** @type {[number, number][]} */
  const taken = [];
  return [...waypoints.keys()]
    .sort((a, b) => rank(a) - rank(b))
    .flatMap((i) => {
      const [name, px] = [shortName(waypoints[i], i), x(waypoints[i].distance_nm)];
      const widthPx = NAME_LETTER_PX * name.length + 4;
      const left = px - widthPx * (i === 0 ? 0 : i === last ? 1 : 0.5);
      if (rank(i) > 0 && taken.some(([from, to]) => from < left + widthPx && left < to)) return [];
      taken.push([left, left + widthPx]);
      const anchor = i === 0 ? "start" : i === last ? "end" : "middle";
      return [line(px, y(topFt), px, y(0), "waypoint-line"), text(px, 7, name, anchor, "strong")];
    });
}

/** @param {Flight} flight @param {Scales} scales */
function ownProfile({ profile }, { x, y }) {
  const [{ start_nm, start_ft }] = profile;
  const d = pathThrough([
    [x(start_nm), y(start_ft)],
    ...profile.map(({ end_nm, end_ft }) => /** @type {[number, number]} */ ([x(end_nm), y(end_ft)])),
  ]);
  return [svg("path", { d, class: "own-profile casing" }), svg("path", { d, class: "own-profile" })];
}

/** Miles, and under them the time of passing. @param {Flight} flight @param {Scales} scales */
function distanceAxis({ distance_nm, section, departure }, { x, y }) {
  return roundTicks(distance_nm, (x(distance_nm) - x(0)) / 56).flatMap((nm) => [
    text(x(nm), y(0) + 10, nm ? whole(nm) : "0 NM"),
    text(x(nm), y(0) + 23, zulu(nm ? columnAt(section, nm).time : departure)),
  ]);
}

/** @param {FlightSection} section @param {number} nm @param {number} heightFt */
function reading(section, nm, heightFt) {
  const { bands, terrain_ft, temperature_c, time } = columnAt(section, nm);
  const band = bands.find(({ base_ft, top_ft }) => heightFt >= base_ft && heightFt <= top_ft);
  const apartFt = section.temperature_altitudes_ft.map((levelFt) => Math.abs(levelFt - heightFt));
  const celsius = temperature_c[apartFt.indexOf(Math.min(...apartFt))] ?? null;
  const air = [
    conditionWords(band?.condition ?? "none"),
    band?.large_drops && "large drops",
    celsius !== null && `${whole(celsius)}°C`,
  ];
  const what = heightFt < terrain_ft ? "Terrain" : air.filter(Boolean).join(", ");
  return `${whole(nm)} NM, ${zulu(time)}, ${feet(READING_STEP_FT * Math.round(heightFt / READING_STEP_FT))}: ${what}`;
}

/**
 * @param {Flight} flight @param {number} width @param {number} height
 * @param {(words: string) => void} onReading gets the air under the pointer
 */
export function crossSection(flight, width, height, onReading) {
  const { section, distance_nm } = flight;
  const stripPx = hasReportsOfNoAltitude(flight) ? SYMBOL_PX + 4 : 0;
  const [left, right] = [MARGIN.left, width - MARGIN.right];
  const [top, bottom] = [MARGIN.top + stripPx, height - MARGIN.bottom];
  const topFt = chartTopFt(flight);
  const scales = { x: linear(0, distance_nm, left, right), y: heightScale(topFt, bottom, top), topFt };
  const stripY = MARGIN.top + stripPx / 2 - 1;
  const drawing = chart(
    width,
    height,
    "Cross-section of the flight. The lists below it give the same in words.",
    dropsPattern(),
    box(left, top, right, bottom, { class: "chart-ground" }),
    ...cloudAndIce(section, scales),
    ...valueAxis(roundTicks(topFt, (bottom - top) / 20), scales.y, left, right, (ft) =>
      ft ? thousands(ft) : "ft",
    ),
    ...temperatures(section, scales),
    ground(flight, scales),
    ...waypointMarks(flight, scales),
    ...distanceAxis(flight, scales),
    ...advisoryBoxes(flight, scales),
    ...ownProfile(flight, scales),
    stripPx > 0 && box(left, MARGIN.top, right, top - 2, { class: "no-altitude" }),
    stripPx > 0 && text(left - 4, stripY, "Alt?", "end"),
    ...reportMarks(flight, scales, stripY),
  );
  /** @param {PointerEvent} event */
  const read = ({ clientX, clientY }) => {
    const corner = drawing.getBoundingClientRect();
    const nm = linear(left, right, 0, distance_nm)(clientX - corner.left);
    // Not rounded, so that the words are those of the colour under the pointer.
    const heightFt = linear(bottom, top, 0, topFt)(clientY - corner.top);
    if (nm >= 0 && nm <= distance_nm && heightFt >= 0 && heightFt <= topFt)
      onReading(reading(section, nm, heightFt));
  };
  drawing.addEventListener("pointermove", read);
  drawing.addEventListener("pointerdown", read);
  return drawing;
}

/** Names what this chart holds. @param {Flight} flight */
export function crossSectionKey(flight) {
  const { section, advisories, reports, corridor_nm, terrain_note } = flight;
  const has = (/** @type {(column: SectionColumn) => boolean} */ test) => section.columns.some(test);
  const hasCloud = (/** @type {string} */ name) =>
    has(({ clouds }) => clouds.some(({ source }) => source === name));
  /** @param {Element[]} shapes */
  const onChart = (...shapes) => keyPicture(box(0, 0, 22, 14, { class: "chart-ground" }), ...shapes);
  const met = conditionsIn(section);
  const looks = new Map(
    advisories
      .filter(isWarning)
      .map(advisoryLook)
      .map(({ title, outline }) => [title, outline]),
  );
  /** @typedef {[Element, string]} Entry */
  /** @type {(Entry | false)[]} */
  const entries = [
    .../** @type {FlightCondition[]} */ ([...WORST_FIRST, "unknown"])
      .filter((name) => met.includes(name))
      .map((name) => /** @type {Entry} */ ([swatch(conditionPaint(name)), conditionWords(name)])),
    has(({ bands }) => bands.some(({ large_drops }) => large_drops)) && [
      onChart(box(0, 0, 22, 14, { fill: DROPS })),
      "Large drops",
    ],
    hasCloud("satellite") && [
      onChart(box(0, 3, 22, 14, { class: "cloud" }), line(0, 3, 22, 3, "cloud-top")),
      `Cloud seen at ${zulu(section.image_time ?? 0)}`,
    ],
    hasCloud("model") && [onChart(box(0, 0, 22, 14, { class: "cloud forecast" })), "Model cloud"],
    has(({ freezing_levels_ft }) => freezing_levels_ft.length > 0) && [
      onChart(line(0, 7, 22, 7, "freezing-line")),
      "0°C",
    ],
    [onChart(line(0, 7, 22, 7, "own-profile")), "Your flight"],
    [swatch(GRID), "Terrain"],
    ...[...looks].map(
      ([title, outline]) => /** @type {Entry} */ ([onChart(box(2, 2, 20, 12, outline)), title]),
    ),
    reports.length > 0 && [symbolSvg("LGT", 16), "Report: age, offset"],
  ];
  const noAltitude = hasReportsOfNoAltitude(flight) ? " Reports in the top row give no altitude." : "";
  return [
    keyList(
      entries.filter((entry) => entry !== false),
      "inline",
    ),
    html(
      "p",
      { class: "muted" },
      `The worst within ${corridor_nm} NM of the track.${noAltitude} ${terrain_note}`,
    ),
  ];
}
