// The official advisories at the chosen time and altitude. They lie over the outlook and are no part of it.
import { getJson, newestOnly } from "../shared/api.js";
import { HALO, LABEL_FONT, LABEL_PAINT, setFeatures } from "../shared/basemap.js";
import { byId, fill } from "../shared/dom.js";
import { flightLevel, whole } from "../shared/format.js";
import { debounced } from "../shared/timing.js";
import { ADVISORY_LOOKS, advisoryList, isWarning, NOT_LOADED, spansAltitude } from "./advisory-list.js";
import { spanLabel } from "./report-heights.js";
import { state, update, watch } from "./state.js";

const SETTLE_MS = 60;
/** Contours of the freezing level are 4,000 ft apart, so this gives the nearest to any altitude. */
const CONTOUR_REACH_FT = 2000;

/** Until the answer for a new time is in, the last one's may be drawn only if they hold then too. */
function inForce() {
  const ms = state.moment?.ms ?? Number.NaN;
  return (state.advisories?.results ?? []).filter(
    ({ start, end }) => Date.parse(start) <= ms && ms < Date.parse(end),
  );
}

/** @param {Advisory} advisory */
function isAtAltitude(advisory) {
  const { altitude } = state;
  if (advisory.kind !== "gairmet_freezing_level") return spansAltitude(advisory, altitude);
  return altitude === null || Math.abs((advisory.base_ft ?? altitude) - altitude) <= CONTOUR_REACH_FT;
}

function describe() {
  const { advisories, moment, altitude, showsAdvisories } = state;
  const isKnown = advisories && advisories.time === moment?.time;
  const count = inForce().filter(isWarning).filter(isAtAltitude).length;
  const lack = isKnown ? advisories.notice : null;
  const known = count ? whole(count) : altitude ? "none at this altitude" : "none in force";
  const words = !isKnown ? "…" : !lack ? known : count ? `${count}, and maybe more` : "not known";
  fill(byId("advisory-count"), words, !showsAdvisories && ", hidden").classList.toggle(
    "lacking",
    Boolean(lack),
  );
  fill(byId("advisory-list"), ...(isKnown ? advisoryList(inForce(), lack, altitude) : []));
  byId("advisory-key").ariaBusy = String(!isKnown && moment !== null);
}

export function followAdvisories() {
  const ask = newestOnly(
    (/** @type {Advisories} */ advisories) => update({ advisories }),
    () => {},
  );
  const askSoon = debounced(() => {
    const time = state.moment?.time;
    if (!time) return;
    const answer = getJson("advisories/", { time, known_at: state.knownAt });
    ask(
      answer.then(
        (found) => ({ ...found, time }),
        () => ({ time, results: [], notice: NOT_LOADED }),
      ),
    );
  }, SETTLE_MS);
  watch(["moment"], askSoon);
  watch(["advisories", "moment", "altitude", "showsAdvisories"], describe);
}

/** @param {Advisory} advisory @returns {GeoJSON.Feature} */
function featureOf(advisory) {
  const { kind, geometry, base_ft, base_is_freezing_level, top_ft } = advisory;
  const heights =
    kind === "gairmet_freezing_level"
      ? spanLabel({ base_ft, top_ft: base_ft })
      : base_is_freezing_level && top_ft
        ? `FZL–${flightLevel(top_ft)}`
        : spanLabel(advisory);
  const { title, colour } = ADVISORY_LOOKS[kind] ?? ADVISORY_LOOKS.sigmet_ice;
  return { type: "Feature", geometry, properties: { kind, colour, label: `${title} ${heights}` } };
}

/** @param {maplibregl.Map} map */
export function drawAdvisories(map) {
  const source = "advisories";
  setFeatures(map, source, []);
  for (const [kind, { colour, widthPx, dashes }] of Object.entries(ADVISORY_LOOKS)) {
    const line = /** @type {const} */ ({ type: "line", source, layout: { "line-join": "round" } });
    /** @type {maplibregl.FilterSpecification} */
    const filter = ["==", ["get", "kind"], kind];
    const casing = { "line-color": HALO, "line-width": widthPx + 2.5, "line-opacity": 0.85 };
    map.addLayer({ ...line, id: `${kind}-casing`, filter, paint: casing }, "airports");
    const paint = { "line-color": colour, "line-width": widthPx, "line-dasharray": dashes };
    map.addLayer({ ...line, id: kind, filter, paint }, "airports");
  }
  // A line has its name along it, and an area in its middle: its sides may be shorter than the name.
  for (const [id, type, placement] of /** @type {const} */ ([
    ["contour-names", "LineString", "line"],
    ["advisory-names", "Polygon", "point"],
  ]))
    map.addLayer({
      id,
      type: "symbol",
      source,
      filter: ["==", ["geometry-type"], type],
      layout: {
        "symbol-placement": placement,
        "text-field": ["get", "label"],
        "text-font": LABEL_FONT,
        "text-size": 11.5,
        ...(placement === "point" && {
          "text-variable-anchor": ["center", "bottom", "top", "left", "right"],
          "text-radial-offset": 1,
        }),
      },
      paint: { ...LABEL_PAINT, "text-color": ["get", "colour"], "text-halo-width": 2 },
    });
  watch(["advisories", "moment", "altitude", "showsAdvisories"], () => {
    map.getContainer().ariaBusy = "true"; // until the map is next idle
    setFeatures(map, source, state.showsAdvisories ? inForce().filter(isAtAltitude).map(featureOf) : []);
  });
}
