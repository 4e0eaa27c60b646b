// The time slider and the loop.
import { byId, fill, html, typed } from "../shared/dom.js";
import { day, dayAndTime, zulu } from "../shared/format.js";
import { endsAtLatest } from "./catalogue.js";
import { state, update, watch } from "./state.js";

const LOOP_LENGTH = 12;
const FRAME_MS = 450;
const LAST_FRAME_MS = 1400;
const TICK_SPACING_PX = 120;

const slider = typed("time", HTMLInputElement);
const play = typed("play", HTMLButtonElement);

/** @param {import("./state.js").Frame | null} frame */
const indexOf = (frame) => state.frames.findIndex(({ at }) => at === frame?.at);

/** The frames that lead up to the chosen one. */
export function loopFrames() {
  const chosen = indexOf(state.frame);
  const end = Math.max(LOOP_LENGTH, chosen < 0 ? state.frames.length : chosen + 1);
  return state.frames.slice(end - LOOP_LENGTH, end);
}

/** @param {number} index */
function goTo(index) {
  const isLatest = endsAtLatest && index === state.frames.length - 1;
  update({ time: isLatest ? null : state.frames[index].at, looping: null });
}

function drawTicks() {
  const { frames } = state;
  const last = frames.length - 1;
  const step = Math.max(1, Math.ceil(last / Math.max(1, Math.floor(slider.clientWidth / TICK_SPACING_PX))));
  const spansDays = Date.parse(frames.at(-1)?.time ?? "") - Date.parse(frames[0]?.time ?? "") > 86_400_000;
  const ticks = frames.map(({ time }, i) => {
    if (!time || (last - i) % step || (i > 0 && i < step / 2)) return null;
    const percent = last ? (100 * i) / last : 0;
    const tick = html("span", {}, spansDays ? day(time) : zulu(time));
    // The labels at the ends turn inwards, so that they stay on the bar.
    const shift = i === 0 ? "-9px" : i === last ? "calc(9px - 100%)" : "-50%";
    Object.assign(tick.style, { left: `${percent}%`, translate: shift });
    return tick;
  });
  fill(byId("time-ticks"), ...ticks);
}

function runLoop() {
  let timer = 0;
  // A frame's time starts once it is on the map, so a slow network slows the loop and skips nothing.
  watch(["looping", "shown"], () => {
    clearTimeout(timer);
    const { looping, shown } = state;
    if (!looping || (shown && shown.frame.at !== looping.at)) return;
    const frames = loopFrames();
    const next = frames[frames.findIndex(({ at }) => at === looping.at) + 1];
    timer = setTimeout(() => update({ looping: next ?? frames[0] ?? null }), next ? FRAME_MS : LAST_FRAME_MS);
  });
  play.addEventListener("click", () => {
    if (!state.looping) return update({ looping: loopFrames()[0] });
    const index = indexOf(state.shown?.frame ?? state.looping);
    if (index < 0) update({ looping: null });
    else goTo(index);
  });
}

export function startTimeBar() {
  runLoop();
  slider.addEventListener("input", () => goTo(slider.valueAsNumber));
  byId("latest").addEventListener("click", () => update({ time: null, looping: null }));
  byId("time-form").addEventListener("submit", (event) => {
    event.preventDefault();
    byId("time-form").closest("details")?.removeAttribute("open");
    update({ time: `${typed("time-text", HTMLInputElement).value.replace(":", "")}Z`, looping: null });
  });

  new ResizeObserver(drawTicks).observe(slider);
  watch(["frames"], drawTicks);
  watch(["frames", "frame", "looping", "time"], () => {
    const { frames, looping, time } = state;
    const frame = looping ?? state.frame;
    slider.max = String(Math.max(0, frames.length - 1));
    slider.value = indexOf(frame) < 0 ? slider.max : String(indexOf(frame));
    slider.ariaValueText = frame?.time ? dayAndTime(frame.time) : "No image";
    slider.disabled = play.disabled = frames.length < 2;
    play.ariaLabel = looping ? "Pause the loop" : "Play the loop";
    typed("play-icon", SVGUseElement).setAttribute("href", looping ? "#i-pause" : "#i-play");
    byId("latest").ariaPressed = String(time === null && !looping);
  });
}
