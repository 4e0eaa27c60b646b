// Pilot reports on the cross-section, each at its own layer. None hides another.
import { openReport } from "../map/report-details.js";
import { line, text } from "../shared/chart.js";
import { svg } from "../shared/dom.js";
import { whole } from "../shared/format.js";
import { symbolSvg, UNSTATED } from "../shared/symbols.js";
import { reportsWorstFirst } from "./conditions.js";

/** @typedef {{left: number, right: number, y: number}} Room */

export const SYMBOL_PX = 20;
const LETTER_PX = 5.4;
/** In symbols to each side. A mark that finds no room so near goes under the worse ones. */
const SHIFTS = [0, 1, -1, 2, -2, 3, -3];

/** @param {Flight} flight */
export const hasReportsOfNoAltitude = ({ reports }) =>
  reports.some(({ layers }) => layers.some(({ base_ft }) => base_ft === null));

/**
 * @param {Flight} flight @param {import("./section-air.js").Scales} scales
 * @param {number} stripY the row for reports with no altitude
 */
export function reportMarks(flight, { x, y }, stripY) {
  const [leftmost, rightmost] = [x(0), x(flight.distance_nm)];
  /** @type {Room[]} */
  const taken = [];
  /** Takes the first that is free. @param {Room[]} rooms */
  const take = (rooms) => {
    const free = rooms.find(
      (room) =>
        room.left >= leftmost &&
        room.right <= rightmost &&
        !taken.some(
          (other) =>
            Math.abs(other.y - room.y) < SYMBOL_PX - 3 && other.left < room.right && room.left < other.right,
        ),
    );
    if (free) taken.push(free);
    return free;
  };

  const placed = reportsWorstFirst(flight).flatMap((report) =>
    report.layers.map(({ intensity, base_ft, top_ft }) => {
      const [low, high] = base_ft === null || top_ft === null ? [stripY, stripY] : [y(base_ft), y(top_ft)];
      const wanted = Math.max(
        leftmost,
        Math.min(rightmost - SYMBOL_PX, x(report.distance_nm) - SYMBOL_PX / 2),
      );
      const rooms = SHIFTS.map((shift) => wanted + shift * SYMBOL_PX).map((left) => ({
        left,
        right: left + SYMBOL_PX,
        y: (low + high) / 2,
      }));
      return { report, intensity, low, high, room: take(rooms) ?? rooms[0] };
    }),
  );
  const marks = placed.map(({ report, intensity, low, high, room }) => {
    const words = `${whole(report.age_minutes)} min, ${whole(report.offset_nm)} NM`;
    const widthPx = LETTER_PX * words.length + 4;
    const label = take([
      { left: room.right, right: room.right + widthPx, y: room.y },
      { left: room.left - widthPx, right: room.left, y: room.y },
    ]);
    const middle = room.left + SYMBOL_PX / 2;
    const mark = svg(
      "g",
      { "data-report": report.id },
      svg("title", {}, report.raw),
      line(middle, low, middle, high, "reported-layer casing"),
      line(middle, low, middle, high, `reported-layer ${intensity === "NEG" ? "clear" : ""}`),
      symbolSvg(intensity ?? UNSTATED, SYMBOL_PX, { x: room.left, y: room.y - SYMBOL_PX / 2 }),
      label && text(label.left + 2, room.y, words, "start", "on-weather"),
    );
    mark.addEventListener("click", () => openReport(report.id));
    return mark;
  });
  return marks.toReversed();
}
