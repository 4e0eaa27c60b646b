// Plays through the stops. It moves the chosen time itself, so everything on the screen follows.
import { goToStop } from "./catalogue.js";
import { pictureOf } from "./picture.js";
import { layerNamed, state, update, watch } from "./state.js";

const FRAME_MS = 600;
const LAST_FRAME_MS = 1500;
const LOOK_AGAIN_MS = 50;
const PANELS_LOADING = ':is(#inspector, #route):not([hidden]) [aria-busy="true"]:not([hidden])';

/** Those with something to show: on the satellite's own layers, each image once. */
export function loopStops() {
  const stops = state.stops.filter((stop) => !["past", "none"].includes(stop.basis) && pictureOf(stop));
  if (layerNamed(state.layer)?.outlook) return stops;
  return stops.filter(({ frame }, i) => frame.at !== stops[i - 1]?.frame.at);
}

function nextStop() {
  const stops = loopStops();
  if (!state.isPlaying || stops.length < 2) return null;
  return stops.find(({ ms }) => ms > (state.moment?.ms ?? 0)) ?? stops[0];
}

export function startLoop() {
  let timer = 0;
  // It waits for the next picture and for the open panels, so a slow network slows it and skips nothing.
  function advance() {
    const { upcoming, ready } = state;
    if (upcoming && ready === upcoming && !document.querySelector(PANELS_LOADING)) goToStop(upcoming);
    else timer = setTimeout(advance, LOOK_AGAIN_MS);
  }
  watch(["isPlaying", "moment", "layer"], () => {
    clearTimeout(timer);
    const upcoming = nextStop();
    update({ upcoming, isPlaying: upcoming !== null });
    if (upcoming)
      timer = setTimeout(advance, upcoming.ms > (state.moment?.ms ?? 0) ? FRAME_MS : LAST_FRAME_MS);
  });
}
