// Loading a day's schedule from a CSV file.
import { queryString } from "../shared/api.js";
import { byId, fill, html, notice, typed } from "../shared/dom.js";
import { counted } from "../shared/format.js";
import { HOUR_MS } from "../shared/timing.js";
import { refresh } from "./board.js";
import { offerBoards } from "./flight-form.js";
import { onSubmit, send } from "./requests.js";

const form = typed("schedule-form", HTMLFormElement);
const result = byId("schedule-result");

/** @param {LoadedSchedule} loaded */
function report({ added, updated, unchanged, landed, errors, ignored_columns }) {
  const counts = `${added} added, ${updated} updated, ${unchanged} already here, ${landed} already landed.`;
  return [
    notice("info", counts),
    ignored_columns.length > 0 && notice("caution", `Columns not read: ${ignored_columns.join(", ")}.`),
    errors.length > 0 &&
      notice("danger", `${counted(errors.length, "row")} not watched. Mend the file and load it again.`),
    errors.length > 0 && html("ul", { class: "entries" }, ...errors.map((error) => html("li", {}, error))),
  ];
}

async function load() {
  const values = new FormData(form);
  const query = queryString({ board: String(values.get("board") ?? "") });
  try {
    fill(
      result,
      ...report(await send("POST", `schedule/${query}`, /** @type {File} */ (values.get("file")))),
    );
  } finally {
    // A browser will not send a chosen file again once it has been saved anew.
    /** @type {HTMLInputElement} */ (form.elements.namedItem("file")).value = "";
  }
  await refresh();
}

export function followScheduleForm() {
  byId("load").addEventListener("click", () => {
    const soon = new Date(Date.now() + HOUR_MS).toISOString().slice(0, 13);
    fill(byId("schedule-example"), `RC101,KSAC KRNO,13000,${soon}:00Z,turboprop,light`);
    fill(result);
    offerBoards(form);
    typed("schedule-dialog", HTMLDialogElement).showModal();
  });
  onSubmit(form, result, load);
}
