// The dispatch page: an account's watched flights.
import { keepFresh } from "./board.js";
import { followFlightForm, openLinkedFlight } from "./flight-form.js";
import { followPanels } from "./panels.js";
import { followRows } from "./rows.js";
import { followScheduleForm } from "./schedule-form.js";
import { followStanding } from "./standing.js";

for (const closer of document.querySelectorAll("[data-close]")) {
  closer.addEventListener("click", () => closer.closest("dialog")?.close());
}
followRows();
followStanding();
followPanels();
followFlightForm();
followScheduleForm();
await keepFresh();
openLinkedFlight();
