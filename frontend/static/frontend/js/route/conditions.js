// What a flight meets, in the map's words and colours.
import { gradePaint, gradeWords } from "../map/outlook-words.js";
import { whole } from "../shared/format.js";
import { severity } from "../shared/symbols.js";

/** @type {IceGrade[]} */
export const WORST_FIRST = ["severe", "moderate", "ungraded", "light", "trace"];

/** @param {FlightCondition} condition @returns {import("../map/outlook-words.js").Grade} */
const graded = (condition) =>
  condition === "unknown"
    ? { status: condition, severity: null }
    : { status: "ok", severity: condition === "ungraded" ? null : condition };

/** @param {FlightCondition} condition */
export const conditionPaint = (condition) => gradePaint(graded(condition));

/** @param {FlightCondition} condition */
export const conditionWords = (condition) => gradeWords(graded(condition));

/** A moment of ice is never rounded away. @param {number} minutes */
export const wholeMinutes = (minutes) => (minutes > 0 && minutes < 1 ? "<1" : whole(minutes));

/** Of equals, those on the flight's path, then the newest. @param {Flight} flight */
export const reportsWorstFirst = ({ reports }) =>
  reports.toSorted(
    (a, b) =>
      severity(b) - severity(a) ||
      Number(!a.severity_on_path) - Number(!b.severity_on_path) ||
      a.age_minutes - b.age_minutes,
  );

/** @param {FlightReport} report */
export const ageWords = ({ age_minutes }) =>
  age_minutes < 0 ? `${-age_minutes} min after departure` : `${age_minutes} min old`;
