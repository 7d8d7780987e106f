// A schedule's time: the service's, kept running between readings, or a test clock.

/** @import { Desk } from "../../types.js" */

import { control, part, write } from "../dom.js";
import { instantText, minute } from "../time.js";

const step = 15 * minute;
const advance = control("advance", HTMLButtonElement);
const pickers = ["booking-at", "outage-from"].map((id) => control(id, HTMLInputElement));

let ticker = 0;
let reading = () => 0;

/** Returns the time of the schedule on show, in Unix seconds. */
export const scheduleTime = () => reading();

export const stopClock = () => clearInterval(ticker);

/**
 * @param {Desk} desk
 * @param {(now: number) => void} onTick
 */
export function showClock({ calls, schedule, terms: { axis }, refresh, report }, onTick) {
  // The browser's own clock may be wrong, so it only measures the time since the reading.
  const [read, readAt] = [axis.read(schedule.now), performance.now()];
  reading = () => (schedule.test_clock ? read : read + (performance.now() - readAt) / 1000);
  const tick = () => {
    write(part("clock"), axis.text(Math.floor(reading())));
    onTick(reading());
  };
  stopClock();
  tick();
  if (!schedule.test_clock) ticker = setInterval(tick, 1000);

  // A picker opens on the browser's today unless that is ruled out, and a test clock may be years ahead.
  const today = axis.midnightText(read);
  for (const picker of pickers) {
    if (picker.min !== today) picker.min = today;
  }
  part("test-clock").hidden = !schedule.test_clock;
  advance.onclick = () => calls.moveClock(instantText(read + step)).then(() => report(undefined), report).finally(refresh);
}
