// The route in figures: miles of icing at each altitude, and the reports along it.
import { chooseAltitude } from "../map/altitude.js";
import { reportRow } from "../map/report-details.js";
import { isIcing, Threat, threatPaint } from "../map/threat.js";
import { button, html, svg } from "../shared/dom.js";
import { counted, feet, feetRange, whole } from "../shared/format.js";
import { HATCH, STIPPLE } from "../shared/legend.js";
import { severity } from "../shared/symbols.js";

/** More would not fit on the sheet. */
const PRINTED_REPORTS = 6;

/** @type {[Mileage, string][]} */
const COLUMNS = [
  ["icing_nm", "Icing"],
  ["moderate_or_greater_nm", "Mod+"],
  ["unknown_nm", "Unknown"],
  ["no_data_nm", "No data"],
  ["terrain_nm", "Terrain"],
];

/** Any distance above zero counts as a mile, so that a short patch is never rounded away. @param {number} nm */
const miles = (nm) => whole(nm > 0 ? Math.max(1, nm) : 0);

/** Those in which the pilot spoke of ice, or of none. @param {Route} route */
export const icingReports = ({ reports }) => reports.filter(({ icing }) => icing.length > 0);

/** @param {RouteLevel} level @param {number} totalNm */
function shareBar(level, totalNm) {
  /** @type {[number, string][]} */
  const parts = [
    [level.moderate_or_greater_nm, threatPaint(Threat.MODERATE_OR_GREATER)],
    [level.light_high_nm, threatPaint(Threat.LIGHT_HIGH)],
    [level.possible_nm, threatPaint(Threat.POSSIBLE)],
    [level.light_medium_nm, threatPaint(Threat.LIGHT_MEDIUM)],
    [level.light_low_nm, threatPaint(Threat.LIGHT_LOW)],
    [level.unknown_nm, HATCH],
    [level.no_data_nm, STIPPLE],
    [level.terrain_nm, "var(--terrain)"],
  ];
  const percent = (/** @type {number} */ nm) => `${(100 * nm) / totalNm}%`;
  let startNm = 0;
  const pieces = parts.map(([nm, paint]) => {
    startNm += nm;
    return (
      nm > 0 && svg("rect", { x: percent(startNm - nm), width: percent(nm), height: "100%", fill: paint })
    );
  });
  return svg(
    "svg",
    { "aria-hidden": "true" },
    svg("rect", { width: "100%", height: "100%", class: "sky" }),
    ...pieces,
  );
}

/** @param {Route} route */
export function altitudeTable({ summary, distance_nm, corridor_nm, altitude_ft: chosen }) {
  const rows = summary.map((level) =>
    html(
      "tr",
      { class: level.altitude_ft === chosen ? "chosen" : level.icing_nm > 0 && "ices" },
      html(
        "th",
        { scope: "row" },
        button(
          { "aria-label": `Show ${whole(level.altitude_ft)} feet` },
          () => chooseAltitude(level.altitude_ft),
          whole(level.altitude_ft),
        ),
      ),
      html("td", { class: "share" }, shareBar(level, distance_nm)),
      ...COLUMNS.map(([key]) =>
        html("td", { class: !level[key] && "muted" }, level[key] ? miles(level[key]) : "–"),
      ),
    ),
  );
  const headings = ["Feet MSL", "NM of the route", ...COLUMNS.map(([, heading]) => heading)];
  return html(
    "table",
    {},
    html(
      "caption",
      {},
      `Nautical miles at each altitude, taking the worst within ${corridor_nm} NM of the track. Mod+ is the part of the icing that is moderate or greater.`,
    ),
    html("thead", {}, html("tr", {}, ...headings.map((heading) => html("th", { scope: "col" }, heading)))),
    html("tbody", {}, ...rows),
  );
}

/** @param {RouteLevel} level */
function atAltitude({
  altitude_ft,
  icing_nm,
  moderate_or_greater_nm,
  unknown_nm,
  no_data_nm,
  no_icing_nm,
  terrain_nm,
}) {
  const worst = moderate_or_greater_nm > 0 ? ` (${miles(moderate_or_greater_nm)} moderate or greater)` : "";
  const parts = [
    icing_nm > 0 && `${miles(icing_nm)} NM of icing${worst}`,
    unknown_nm > 0 && `${miles(unknown_nm)} NM unknown`,
    no_data_nm > 0 && `${miles(no_data_nm)} NM with no data`,
    terrain_nm > 0 && `${miles(terrain_nm)} NM below terrain`,
    no_icing_nm > 0 && `${miles(no_icing_nm)} NM with no icing seen`,
  ];
  return `At ${feet(altitude_ft)}: ${parts.filter(Boolean).join(", ")}.`;
}

/** @param {Route} route */
function overall({ samples, summary }) {
  const icing = samples.flatMap(({ bands }) => bands.filter(({ threat }) => isIcing(threat)));
  const milesWith = (/** @type {(threat: number) => boolean} */ test) =>
    samples
      .filter(({ bands }) => bands.some(({ threat }) => test(threat)))
      .reduce((sum, { start_nm, end_nm }) => sum + end_nm - start_nm, 0);
  const [unknownNm, noDataNm] = [milesWith((code) => code === Threat.UNKNOWN), milesWith((code) => code < 0)];
  if (samples.every(({ threat }) => threat < 0)) return "No data along this route. Icing is not ruled out.";
  // The table is rounded apart, and must not show more at one altitude than the whole.
  const icingNm = Math.max(milesWith(isIcing), ...summary.map(({ icing_nm }) => icing_nm));
  const range = () =>
    feetRange(
      Math.min(...icing.map(({ base_ft }) => base_ft)),
      Math.max(...icing.map(({ top_ft }) => top_ft)),
      500,
    );
  return [
    unknownNm > 0 && !icing.length && `Icing is unknown along ${miles(unknownNm)} NM.`,
    icing.length > 0 && `Icing along ${miles(icingNm)} NM, within ${range()}.`,
    unknownNm > 0 && icing.length > 0 && `Unknown at some altitudes along ${miles(unknownNm)} NM.`,
    noDataNm > 0 && `No data along ${miles(noDataNm)} NM.`,
    !icing.length && `No icing seen ${unknownNm || noDataNm ? "elsewhere" : "along this route"}.`,
  ]
    .filter(Boolean)
    .join(" ");
}

/** @param {Route} route */
export const verdict = (route) => (route.selected ? atAltitude(route.selected) : overall(route));

/** The worst first. @param {Route} route */
export function reportList(route) {
  const reports = icingReports(route).sort((a, b) => severity(b) - severity(a));
  if (!reports.length)
    return [html("p", { class: "muted" }, "No pilot has said whether there is ice near this route.")];
  const rows = reports.map((report, i) =>
    html(
      "li",
      { class: i >= PRINTED_REPORTS && "screen-only" },
      reportRow(
        report,
        ` · ${whole(report.distance_nm)} NM along`,
        html("span", { class: "raw-report" }, report.raw),
      ),
    ),
  );
  const unprinted = reports.length - PRINTED_REPORTS;
  return [
    html("h3", {}, "Pilot reports near the route, worst first"),
    html("ul", {}, ...rows),
    unprinted > 0 &&
      html(
        "p",
        { class: "print-only" },
        `And ${counted(unprinted, "more report")}, shown in the cross-section.`,
      ),
  ];
}
