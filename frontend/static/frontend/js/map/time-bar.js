// The one time control: from the past hours, through the present, to the end of the forecast.
import { byId, fill, html, typed } from "../shared/dom.js";
import { day, zulu, zuluAndLocal } from "../shared/format.js";
import { HOUR_MS } from "../shared/timing.js";
import { chooseTime } from "./catalogue.js";
import { presentWord } from "./freshness.js";
import { loopStops } from "./loop.js";
import { layerNamed, state, update, watch } from "./state.js";
import { BASIS_WORDS, parseTime, STEP_MS } from "./timeline.js";

const TICK_SPACING_PX = 58;
const BAND_LABEL_PX = 62;

const slider = typed("time", HTMLInputElement);
const play = typed("play", HTMLButtonElement);

const chosenIndex = () => state.stops.findIndex(({ ms }) => ms === state.moment?.ms);

/** From 0 to 1. @param {number} index */
const along = (index) => Math.min(1, Math.max(0, index / Math.max(1, state.stops.length - 1)));

/** The satellite's own layers have an image or nothing. @param {import("./state.js").Moment} stop */
const basisOf = ({ basis, frame }) =>
  layerNamed(state.layer)?.outlook ? basis : frame.time ? "observed" : "past";

/** One for each run of stops with the same basis. */
function drawBands() {
  const bases = state.stops.map(basisOf);
  const firsts = bases.flatMap((basis, i) => (basis === bases[i - 1] ? [] : [i]));
  const bands = firsts.map((first, i) => {
    const share = along((firsts[i + 1] ?? bases.length) - 0.5) - along(first - 0.5);
    const basis = bases[first];
    const hasRoom = share * slider.clientWidth >= BAND_LABEL_PX;
    const band = html("span", { "data-basis": basis }, hasRoom && BASIS_WORDS[basis]);
    band.style.width = `${100 * share}%`;
    return band;
  });
  fill(byId("time-bands"), ...bands);
}

/** The present first, then the roundest times that have room. */
function drawTicks() {
  const rank = (/** @type {import("./state.js").Moment} */ { address, ms }) =>
    address === null
      ? 0
      : 1 + [6 * HOUR_MS, 3 * HOUR_MS, HOUR_MS, STEP_MS, 1].findIndex((step) => ms % step === 0);
  /** @type {number[]} */
  const taken = [];
  const ticks = [...state.stops.entries()]
    .sort(([, a], [, b]) => rank(a) - rank(b))
    .map(([i, { address, ms }]) => {
      const px = along(i) * slider.clientWidth;
      if (taken.some((other) => Math.abs(other - px) < TICK_SPACING_PX)) return null;
      taken.push(px);
      const tick = address === null ? html("strong", {}, presentWord()) : html("span", {}, zulu(ms));
      tick.style.left = `${100 * along(i)}%`;
      return tick;
    });
  fill(byId("time-ticks"), ...ticks);
}

/** Beyond the first stop lies the image before, and beyond a past span's last, the time after. @param {number} by */
function step(by) {
  const { stops, moment, earlierImage, outlook } = state;
  const stop = stops[chosenIndex() + by];
  if (stop) chooseTime(stop.address);
  else if (by < 0 && earlierImage) chooseTime(earlierImage);
  else if (by > 0 && moment && moment.ms < Date.parse(outlook?.present ?? ""))
    chooseTime(moment.ms + STEP_MS);
}

export function startTimeBar() {
  slider.addEventListener("input", () => chooseTime(state.stops[slider.valueAsNumber].address));
  play.addEventListener("click", () => update({ isPlaying: !state.isPlaying }));
  byId("time-back").addEventListener("click", () => step(-1));
  byId("time-on").addEventListener("click", () => step(1));
  byId("latest").addEventListener("click", () => chooseTime(null));
  byId("time-form").addEventListener("submit", (event) => {
    event.preventDefault();
    byId("time-form").closest("details")?.removeAttribute("open");
    chooseTime(parseTime(typed("time-text", HTMLInputElement).value));
  });

  const drawScale = () => {
    drawBands();
    drawTicks();
  };
  new ResizeObserver(drawScale).observe(slider);
  watch(["stops", "layer"], drawScale);
  watch(["stops", "moment", "isPlaying", "time", "layer"], () => {
    const { stops, moment, isPlaying, time } = state;
    slider.max = String(Math.max(0, stops.length - 1));
    slider.value = String(chosenIndex());
    slider.ariaValueText =
      moment && `${day(moment.ms)} ${zuluAndLocal(moment.ms)}, ${BASIS_WORDS[basisOf(moment)]}`;
    slider.disabled = stops.length < 2;
    play.disabled = loopStops().length < 2;
    play.ariaLabel = isPlaying ? "Pause the loop" : "Play the loop";
    typed("play-icon", SVGUseElement).setAttribute("href", isPlaying ? "#i-pause" : "#i-play");
    fill(byId("latest"), presentWord()).ariaPressed = String(time === null && !isPlaying);
  });
}
