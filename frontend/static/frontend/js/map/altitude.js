// The altitude slider. Beside it, bars show the outlook above the chosen point or, on the satellite's
// threat, how much of the view has icing at each altitude.
import { box } from "../shared/chart.js";
import { byId, fill, html, svg, typed } from "../shared/dom.js";
import { feet, thousands } from "../shared/format.js";
import { profileRuns } from "./outlook-chart.js";
import { state, update, watch } from "./state.js";
import { Threat, threatPaint } from "./threat.js";
import { MAX_ALTITUDE_FT } from "./view.js";

const TICK_STEP_FT = 5000;
const BAR_THICKNESS_FT = 760;
const SHORTEST_BAR = 0.06;

/** @param {number | null} altitude */
export const chooseAltitude = (altitude) => update({ altitude: altitude || null });

function drawTicks() {
  for (let altitude = TICK_STEP_FT; altitude <= MAX_ALTITUDE_FT; altitude += TICK_STEP_FT) {
    const tick = html("span", {}, thousands(altitude));
    tick.style.bottom = `${(100 * altitude) / MAX_ALTITUDE_FT}%`;
    byId("altitude-ticks").append(tick);
  }
}

/** @param {AreaAnswer["levels"]} levels */
function shareBars(levels) {
  const longest = Math.max(...levels.map(({ icing, unknown }) => icing + unknown));
  return levels.flatMap(({ altitude_ft, icing, moderate_or_greater, unknown }) => {
    const top = MAX_ALTITUDE_FT - altitude_ft - BAR_THICKNESS_FT / 2;
    /** @param {number} share @param {string} paint */
    const bar = (share, paint) =>
      share > 0 &&
      box(0, top, Math.max(SHORTEST_BAR, share / longest), top + BAR_THICKNESS_FT, { fill: paint });
    return [
      bar(icing + unknown, "var(--cloud)"),
      bar(icing, "var(--accent)"),
      bar(moderate_or_greater, threatPaint(Threat.MODERATE_OR_GREATER)),
    ];
  });
}

function drawBars() {
  const bars = shareBars(state.area?.levels ?? []);
  fill(typed("altitude-bars", SVGSVGElement), ...bars).setAttribute("viewBox", `0 0 1 ${MAX_ALTITUDE_FT}`);
}

/** In shares of the height, not in a view box, which would stretch the patterns. */
function drawProfile() {
  const share = (/** @type {number} */ heightFt) => `${(100 * heightFt) / MAX_ALTITUDE_FT}%`;
  const runs = profileRuns(state.profile ?? []).map(({ baseFt, topFt, paint }) =>
    svg("rect", { y: share(MAX_ALTITUDE_FT - topFt), height: share(topFt - baseFt), width: 12, fill: paint }),
  );
  fill(typed("altitude-profile", SVGSVGElement), ...runs);
}

export function startAltitude() {
  const slider = typed("altitude", HTMLInputElement);
  drawTicks();
  slider.addEventListener("input", () => chooseAltitude(slider.valueAsNumber));
  byId("altitude-all").addEventListener("click", () => chooseAltitude(null));
  watch(["area"], drawBars);
  watch(["profile"], drawProfile);
  watch(["altitude"], () => {
    const { altitude } = state;
    slider.value = String(altitude ?? 0);
    slider.ariaValueText = altitude ? `${altitude} feet above sea level` : "All altitudes";
    byId("altitude-text").textContent = altitude ? feet(altitude) : "All";
    byId("altitude-all").ariaPressed = String(!altitude);
  });
}
