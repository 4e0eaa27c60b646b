export const MINUTE_MS = 60_000;
export const HOUR_MS = 60 * MINUTE_MS;

/** Runs the action once its calls have paused. @param {() => void} action @param {number} pauseMs */
export function debounced(action, pauseMs) {
  let timer = 0;
  return () => {
    clearTimeout(timer);
    timer = setTimeout(action, pauseMs);
  };
}
