// Pilot reports of icing around the chosen time: fetched, counted and listed.
import { getJson, newestOnly } from "../shared/api.js";
import { byId, fill, html, typed } from "../shared/dom.js";
import { isoTime, whole } from "../shared/format.js";
import { overlap } from "../shared/geography.js";
import { keyList } from "../shared/legend.js";
import { INTENSITIES, symbolSvg } from "../shared/symbols.js";
import { MINUTE_MS } from "../shared/timing.js";
import { leadMs } from "./freshness.js";
import { reportList } from "./report-details.js";
import { state, update, watch } from "./state.js";

const [BEFORE_MS, AFTER_MS] = [90 * MINUTE_MS, 30 * MINUTE_MS];
const MAX_REPORTS = 1000;

/** Those of every stop, so that they change in the same step as the time. @type {Page<PilotReport> | null | undefined} */
let fetched;

function pickForMoment() {
  const { moment } = state;
  if (!moment || fetched === undefined) return;
  if (fetched === null) {
    fill(byId("report-count"), "did not load").classList.add("lacking");
    return update({ pilotReports: null });
  }
  const reports = fetched.results.filter(({ time, lat }) => {
    const laterMs = Date.parse(time) - moment.ms;
    return lat !== null && laterMs >= -BEFORE_MS && laterMs <= AFTER_MS;
  });
  const isCut =
    Boolean(fetched.next) && Date.parse(fetched.results.at(-1)?.time ?? "") > moment.ms - BEFORE_MS;
  const none = leadMs(moment) > 0 ? "none yet" : "none received";
  const count = isCut
    ? `${whole(reports.length)}, older ones left out`
    : reports.length
      ? whole(reports.length)
      : none;
  fill(byId("report-count"), count).classList.toggle("lacking", isCut);
  update({ pilotReports: reports });
}

/** The marks on the map, for the keyboard too. */
function listInView() {
  const { pilotReports, visible } = state;
  if (!typed("report-key", HTMLDetailsElement).open || byId("report-list").contains(document.activeElement))
    return;
  const inView = (pilotReports ?? []).filter(
    ({ lon, lat }) => !visible || overlap([lon, lat, lon, lat], visible),
  );
  fill(byId("report-list"), inView.length > 0 && html("h3", {}, "In view, worst first"), reportList(inView));
}

export function followReports() {
  const keep = (/** @type {typeof fetched} */ page) => {
    fetched = page;
    pickForMoment();
  };
  const ask = newestOnly(keep, () => keep(null));
  watch(["stops"], () => {
    const [first, last] = [state.stops.at(0), state.stops.at(-1)];
    if (!first || !last) return;
    const period = { start: isoTime(first.ms - BEFORE_MS), end: isoTime(last.ms + AFTER_MS) };
    ask(getJson("pireps/", { ...period, known_at: state.knownAt, has_icing: "true", limit: MAX_REPORTS }));
  });
  watch(["moment"], pickForMoment);

  const key = byId("report-key");
  key.append(keyList(Object.entries(INTENSITIES).map(([name, { words }]) => [symbolSvg(name), words])));
  key.addEventListener("toggle", listInView);
  watch(["pilotReports", "visible"], listInView);
  watch(["showsReports"], () => {
    key.hidden = !state.showsReports;
  });
}
