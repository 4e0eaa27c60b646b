// Contingency tables: the satellite down the side, pilots along the top, agreement on the diagonal.
import { html } from "../shared/dom.js";
import { whole } from "../shared/format.js";

/** @param {string} caption @param {string[]} reported @param {[string, ...number[]][]} rows */
function table(caption, reported, rows) {
  const headings = ["Satellite said", ...reported.map((words) => `Pilot: ${words}`)];
  const body = rows.map(([verdict, ...counts], row) =>
    html(
      "tr",
      {},
      html("th", { scope: "row" }, verdict),
      ...counts.map((count, column) => html("td", { class: row === column && "agrees" }, whole(count))),
    ),
  );
  return html(
    "table",
    {},
    html("caption", {}, caption),
    html("thead", {}, html("tr", {}, ...headings.map((heading) => html("th", { scope: "col" }, heading)))),
    html("tbody", {}, ...body),
  );
}

/** @param {Scores} scores */
export function contingencyTables({ table: found, intensity_table: graded }) {
  return [
    table(
      "Detection",
      ["icing", "no icing"],
      [
        ["Icing", found.yy, found.yn],
        ["No icing", found.ny, found.nn],
        ["Unknown", found.unknown_yes, found.unknown_no],
      ],
    ),
    table(
      "Intensity, where both found ice by day",
      ["light", "moderate+"],
      [
        ["Light", graded.light_as_light, graded.moderate_as_light],
        ["Moderate+", graded.light_as_moderate, graded.moderate_as_moderate],
      ],
    ),
  ];
}
