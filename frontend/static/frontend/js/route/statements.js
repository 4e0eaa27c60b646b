// The briefing in words: minutes, ways out, the two ends, reports, advisories and the route itself.
import { isWarning } from "../map/advisory-list.js";
import { SOURCE_WORDS } from "../map/outlook-words.js";
import { openReport } from "../map/report-details.js";
import { box } from "../shared/chart.js";
import { button, html } from "../shared/dom.js";
import { counted, feet, feetRange, whole, zulu, zuluAndLocal } from "../shared/format.js";
import { keyPicture, swatch } from "../shared/legend.js";
import { SYMBOLS, symbolName, symbolSvg, UNSTATED } from "../shared/symbols.js";
import {
  ageWords,
  conditionPaint,
  conditionWords,
  reportsWorstFirst,
  WORST_FIRST,
  wholeMinutes,
} from "./conditions.js";
import { advisoryLook } from "./section-air.js";

/** More would not fit on the sheet. */
const PRINTED = { stretches: 4, reports: 5, advisories: 3 };
const FREEZING_WORDS = {
  reported: "reported",
  possible: "possible, from large drops near the ground",
  not_reported: "none reported",
  unknown: "unknown, with no recent airport report",
};

const muted = (/** @type {string} */ words) => html("p", { class: "muted" }, words);

/**
 * On paper, only the worst few.
 * @template T
 * @param {T[]} items @param {T[]} printed @param {(item: T) => import("../shared/dom.js").Child[]} partsOf
 */
function listOf(items, printed, partsOf) {
  const left = items.length - printed.length;
  return [
    html(
      "ul",
      {},
      ...items.map((item) =>
        html("li", { class: !printed.includes(item) && "screen-only" }, ...partsOf(item)),
      ),
    ),
    left > 0 &&
      html("p", { class: "print-only" }, `And ${left} more, none worse, shown in the cross-section.`),
  ];
}

/** A phase with a gap and no ice is unknown, not 0. @param {Flight} flight */
export function minuteFigures(flight) {
  const { minutes_in_ice_by_phase: byPhase, minutes_unknown, minutes_unknown_beside_ice, profile } = flight;
  /** @param {string} name @param {string} value */
  const figure = (name, value) => html("div", {}, html("dt", {}, name), html("dd", {}, value));
  const phases = Object.entries(byPhase).map(([name, minutes]) => {
    const legs = profile.filter(({ phase }) => phase === name);
    const hasGap = legs.some(({ condition }) => condition === "unknown");
    const known = `${wholeMinutes(minutes)} min${hasGap ? " or more" : ""}`;
    return figure(`Ice in ${name}`, !legs.length ? "Not flown" : hasGap && !minutes ? "Unknown" : known);
  });
  return [...phases, figure("Unknown", `${wholeMinutes(minutes_unknown + minutes_unknown_beside_ice)} min`)];
}

/** Ice that has no grade may be severe, so beside it no grade is the worst. @param {IceStretch} stretch */
function stretchWords({ severity, has_ungraded }) {
  if (["trace", "ungraded"].includes(severity)) return conditionWords(severity);
  return `${conditionWords(severity)}${has_ungraded ? ", and ice of unknown severity" : " at worst"}`;
}

/** @param {Flight} flight */
export function waysOut({ stretches, verdict, minutes_unknown }) {
  if (!stretches.length) {
    if (minutes_unknown) return [muted("None can be given where the icing is unknown.")];
    const isClear = verdict === "no_icing_expected";
    return [
      muted(
        isClear
          ? "No stretch of ice is expected."
          : "The outlook has no stretch of ice to leave. Heed the verdict.",
      ),
    ];
  }
  const worst = stretches.toSorted(
    (a, b) =>
      WORST_FIRST.indexOf(a.severity) - WORST_FIRST.indexOf(b.severity) ||
      Number(b.has_large_drops) - Number(a.has_large_drops) ||
      b.minutes_in_ice - a.minutes_in_ice,
  );
  return listOf(stretches, worst.slice(0, PRINTED.stretches), (stretch) => {
    const { severity, has_large_drops, minutes_in_ice, where, start, way_out } = stretch;
    const what = `${stretchWords(stretch)}${has_large_drops ? ", large drops possible" : ""}`;
    const when = ` · ${wholeMinutes(minutes_in_ice)} min in ice from ${zulu(start)}, starting ${where}`;
    return [
      swatch(conditionPaint(severity)),
      html("div", {}, html("p", {}, html("strong", {}, what), when), html("p", {}, way_out.words)),
    ];
  });
}

/** @param {Flight} flight */
export const endItems = ({ ends }) =>
  ends.map(({ name, freezing_precipitation: status, metar }) =>
    html(
      "li",
      { "data-status": status },
      html(
        "div",
        {},
        html("strong", {}, `${name}: `),
        FREEZING_WORDS[status],
        metar && html("p", { class: "raw-report" }, metar.raw),
      ),
    ),
  );

/** @param {ReportedLayer} layer */
function layerWords({ intensity, base_ft, top_ft }) {
  const where =
    base_ft === null || top_ft === null
      ? "altitude not given"
      : base_ft === top_ft
        ? feet(top_ft)
        : feetRange(base_ft, top_ft);
  return `${SYMBOLS[intensity ?? UNSTATED].words}, ${where}`;
}

/** @param {Flight} flight */
export function reportList(flight) {
  const reports = reportsWorstFirst(flight);
  if (!reports.length) return [muted("No pilot has said whether there is ice near this route.")];
  return listOf(reports, reports.slice(0, PRINTED.reports), (report) => [
    button(
      { class: "report-row" },
      () => openReport(report.id),
      symbolSvg(symbolName(report)),
      html(
        "span",
        {},
        html("strong", {}, report.urgent && "Urgent: ", report.layers.map(layerWords).join("; ")),
        ` · ${ageWords(report)} · at ${whole(report.distance_nm)} NM, ${whole(report.offset_nm)} NM off track`,
        html("span", { class: "raw-report" }, report.raw),
      ),
    ),
  ]);
}

/** @param {Flight} flight */
export function advisoryList({ advisories }) {
  const rank = (/** @type {FlightAdvisory} */ { kind, minutes_inside }) =>
    2 * Number(kind.includes("sigmet")) + Number(minutes_inside > 0);
  const warnings = advisories.filter(isWarning).sort((a, b) => rank(b) - rank(a));
  if (!warnings.length) return [muted("This server holds none for this flight.")];
  return listOf(warnings, warnings.slice(0, PRINTED.advisories), (advisory) => {
    const { text, end, minutes_inside } = advisory;
    const own = minutes_inside
      ? `You are in it for ${wholeMinutes(minutes_inside)} min.`
      : "You pass over or under it.";
    return [
      keyPicture(
        box(0, 0, 22, 14, { class: "chart-ground" }),
        box(2, 2, 20, 12, advisoryLook(advisory).outline),
      ),
      html("p", {}, html("strong", {}, own), ` ${text} Until ${zulu(end)}.`),
    ];
  });
}

/** @param {Flight} flight */
export function routeAsRead({ understood, tables: { words, age_days, is_current } }) {
  const age = age_days !== null && age_days >= 0 ? ` (${counted(age_days, "day")} old).` : ".";
  return [
    html("span", { class: "muted" }, "Read as "),
    html("strong", {}, understood),
    " · ",
    html("span", { class: is_current || age_days === null ? "muted" : "lacking" }, words.replace(/\.$/, age)),
  ];
}

/** @param {Flight} flight */
export function flightFacts({ aircraft, arrival, minutes, tailwind_kt: wind, sources }) {
  const hours = `${Math.floor(Math.round(minutes) / 60)}:${String(Math.round(minutes) % 60).padStart(2, "0")}`;
  const air = wind ? `with a mean ${wind > 0 ? "tail" : "head"}wind of ${Math.abs(wind)} kt` : "in still air";
  const heard = sources.map((name) => SOURCE_WORDS[name] ?? name).join(", ") || "none";
  return (
    `${aircraft.label}: ${whole(aircraft.speed_kt)} kt, climb ${whole(aircraft.climb_fpm)} and descent ` +
    `${whole(aircraft.descent_fpm)} ft/min, ceiling ${feet(aircraft.ceiling_ft)}. ` +
    `${hours} ${air}, arriving ${zuluAndLocal(arrival)}. Sources: ${heard}.`
  );
}
