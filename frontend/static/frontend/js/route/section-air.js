// The air of the cross-section: cloud, ice, temperatures and advisories.
import { ADVISORY_LOOKS, isWarning } from "../map/advisory-list.js";
import { box, text } from "../shared/chart.js";
import { svg } from "../shared/dom.js";
import { whole } from "../shared/format.js";
import { conditionPaint } from "./conditions.js";

/** @typedef {import("../shared/chart.js").Scale} Scale */
/** @typedef {{x: Scale, y: Scale, topFt: number}} Scales */

const ISOTHERMS_C = [20, 10, -10, -20, -30, -40];
/** Levels of neighbouring columns that lie further apart are not one line. */
const JOINED_FT = 2000;
export const DROPS = "url(#drops)";

export const dropsPattern = () =>
  svg(
    "pattern",
    { id: "drops", width: 9, height: 9, patternUnits: "userSpaceOnUse" },
    svg("circle", { cx: 4.5, cy: 4.5, r: 2, class: "drop" }),
  );

/**
 * One path for all the slabs of a kind, so that no seams show between columns.
 * @param {SectionColumn[]} columns @param {(column: SectionColumn) => Slab[]} slabsOf @param {Scales} scales
 * @param {import("../shared/dom.js").Attributes} look
 */
function area(columns, slabsOf, { x, y }, look) {
  const outlines = columns.flatMap((column) =>
    slabsOf(column).map(
      ({ base_ft, top_ft }) =>
        `M${x(column.start_nm)},${y(top_ft)}H${x(column.end_nm)}V${y(base_ft)}H${x(column.start_nm)}Z`,
    ),
  );
  return outlines.length > 0 && svg("path", { d: outlines.join(""), ...look });
}

/** @param {FlightSection} section @returns {FlightCondition[]} */
export const conditionsIn = ({ columns }) => [
  ...new Set(columns.flatMap(({ bands }) => bands.map(({ condition }) => condition))),
];

/** @param {FlightSection} section @param {Scales} scales */
export function cloudAndIce(section, scales) {
  const { columns } = section;
  /** @param {string} name @param {string} look */
  const cloud = (name, look) =>
    area(columns, ({ clouds }) => clouds.filter(({ source }) => source === name), scales, { class: look });
  return [
    cloud("model", "cloud forecast"),
    cloud("satellite", "cloud"),
    ...conditionsIn(section).map((name) =>
      area(columns, ({ bands }) => bands.filter(({ condition }) => condition === name), scales, {
        fill: conditionPaint(name),
        "data-condition": name,
      }),
    ),
    area(columns, ({ bands }) => bands.filter(({ large_drops }) => large_drops), scales, { fill: DROPS }),
    // Ice and hatching hide the cloud under them, but not its edge.
    area(
      columns,
      ({ clouds }) =>
        clouds
          .filter(({ source }) => source === "satellite")
          .map(({ top_ft }) => ({ top_ft, base_ft: top_ft })),
      scales,
      { class: "cloud-top" },
    ),
  ];
}

/** Joins each level to the nearest of the column before. @param {SectionColumn[]} columns @param {number[][]} levelsFt @param {Scales} scales */
function levelLines(columns, levelsFt, { x, y, topFt }) {
  /** @type {{heightFt: number, path: string}[]} */
  let open = [];
  const closed = [];
  for (const [i, { start_nm, end_nm }] of columns.entries()) {
    const next = levelsFt[i]
      .filter((heightFt) => heightFt <= topFt)
      .map((heightFt) => {
        const apartFt = (/** @type {{heightFt: number}} */ each) => Math.abs(each.heightFt - heightFt);
        const before = open
          .filter((each) => apartFt(each) <= JOINED_FT)
          .sort((a, b) => apartFt(a) - apartFt(b))[0];
        open = open.filter((each) => each !== before);
        const start = before?.path ?? `M${x(start_nm)},${y(heightFt)}`;
        return { heightFt, path: `${start}L${x((start_nm + end_nm) / 2)},${y(heightFt)}` };
      });
    closed.push(...open.map(({ path }) => `${path}H${x(start_nm)}`));
    open = next;
  }
  return [...closed, ...open.map(({ path }) => `${path}H${x(columns[columns.length - 1].end_nm)}`)].join("");
}

/** @param {(number | null)[]} celsius @param {number[]} heightsFt @param {number} wantedC */
function crossingsFt(celsius, heightsFt, wantedC) {
  return celsius.flatMap((upper, i) => {
    const lower = celsius[i - 1] ?? null;
    if (upper === null || lower === null || upper > wantedC === lower > wantedC) return [];
    return heightsFt[i - 1] + ((wantedC - lower) / (upper - lower)) * (heightsFt[i] - heightsFt[i - 1]);
  });
}

/** Isotherms and every freezing level, each named where it ends. @param {FlightSection} section @param {Scales} scales */
export function temperatures({ columns, temperature_altitudes_ft: heightsFt }, scales) {
  const { x, y, topFt } = scales;
  /** @param {number} celsius @param {number[][]} levelsFt @param {string} look */
  const drawn = (celsius, levelsFt, look) => {
    const d = levelLines(columns, levelsFt, scales);
    const shownFt = levelsFt.map((levels) => levels.filter((ft) => ft <= topFt));
    const last = shownFt.findLastIndex(({ length }) => length > 0);
    if (last < 0) return [];
    const type = last < columns.length - 1 ? "on-weather" : celsius ? "" : "strong";
    return [
      svg("path", { d, class: `${look} casing` }),
      svg("path", { d, class: look }),
      ...shownFt[last].map((ft) =>
        text(x(columns[last].end_nm) + 3, y(ft), `${whole(celsius)}°`, "start", type),
      ),
    ];
  };
  return [
    ...ISOTHERMS_C.flatMap((celsius) =>
      drawn(
        celsius,
        columns.map(({ temperature_c }) => crossingsFt(temperature_c, heightsFt, celsius)),
        "isotherm",
      ),
    ),
    ...drawn(
      0,
      columns.map(({ freezing_levels_ft }) => freezing_levels_ft),
      "freezing-line",
    ),
  ];
}

/** As on the map. @param {Advisory} advisory */
export function advisoryLook({ kind }) {
  const { colour, widthPx, dashes, title } = ADVISORY_LOOKS[kind] ?? ADVISORY_LOOKS.sigmet_ice;
  const pattern = dashes.map((dash) => dash * widthPx).join();
  return {
    title,
    outline: { fill: "none", stroke: colour, "stroke-width": widthPx, "stroke-dasharray": pattern },
  };
}

/** @param {Flight} flight @param {Scales} scales */
export function advisoryBoxes({ advisories }, { x, y, topFt }) {
  return advisories.filter(isWarning).flatMap((advisory) =>
    advisory.spans.flatMap(({ start_nm, end_nm }) => {
      const edges = /** @type {const} */ ([
        x(start_nm),
        y(advisory.top_ft || topFt),
        x(end_nm),
        y(advisory.base_ft ?? 0),
      ]);
      return [
        box(...edges, { class: "advisory casing" }),
        box(...edges, { ...advisoryLook(advisory).outline, "data-advisory": advisory.kind }),
      ];
    }),
  );
}
