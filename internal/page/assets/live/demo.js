// Plays the made-up evening on a test clock. It always has the same id, so each play replaces the last.

/** @import { Desk, Schedule } from "../../types.js" */
/** @import { Step } from "./evening.js" */

import { explain, pause, Refusal } from "../api.js";
import { isAsking } from "../confirm.js";
import { control, part, write } from "../dom.js";
import { goToSchedule } from "../route.js";
import { instantText } from "../time.js";
import { ScheduleCalls } from "./calls.js";
import { closes, opens, script, settings, stepLength } from "./evening.js";

const demoId = "demo-evening";
const trigger = control("play", HTMLButtonElement);
const speed = control("speed", HTMLSelectElement);

/** Whether the user wants the clock to run while the evening is on show. */
let playing = false;
/** @type {Desk | undefined} The view in which it is running. */
let runningAt;

export function setUpDemo() {
  for (const starter of document.querySelectorAll(".start-demo")) {
    if (!(starter instanceof HTMLButtonElement)) continue;
    starter.addEventListener("click", async () => {
      const fault = starter.closest(".stack, .card")?.querySelector("[role=alert]");
      starter.disabled = true;
      const message = await start().then(() => "", explain);
      if (fault) write(fault, message);
      starter.disabled = false;
    });
  }
}

/** @param {Schedule} schedule */
const isDemo = ({ id, settings: { test_clock = "" } }) => id === demoId && Date.parse(test_clock) / 1000 === opens;

async function start() {
  const calls = new ScheduleCalls(demoId);
  try {
    await calls.create(settings);
  } catch (error) {
    if (!(error instanceof Refusal && error.status === 412)) throw error;
    if (!isDemo(await calls.get())) throw new Error(`there is another schedule called ${demoId}; delete it first`);
    await calls.erase();
    await calls.create(settings);
  }
  playing = true;
  goToSchedule(demoId);
}

/**
 * Shows the controls if a schedule is the demonstration, and runs it if that is wanted.
 * @param {Desk} desk
 */
export function offerDemo(desk) {
  const shown = isDemo(desk.schedule);
  const isOver = desk.terms.axis.read(desk.schedule.now) >= closes;
  part("demo").hidden = part("demo-note").hidden = !shown;
  if (!shown) return;
  part("test-clock").hidden = !isOver;
  playing &&= !isOver;
  write(trigger, isOver ? "Play again" : playing ? "Pause" : "Play");
  trigger.onclick = () => {
    if (isOver) return void start().catch(desk.report);
    playing = !playing;
    offerDemo(desk);
  };
  if (playing && runningAt?.signal !== desk.signal) void run(desk);
}

/** @param {Desk} desk */
async function run(desk) {
  const { calls, signal, refresh, report } = desk;
  runningAt = desk;
  part("schedule").toggleAttribute("data-playing", true);
  report(undefined);
  try {
    const now = Date.parse((await calls.get()).now) / 1000;
    for (const [time, step] of script()) {
      if (time <= now) continue;
      // What the user is asked about must still be true when they answer.
      while (isAsking()) await pause(100);
      if (!playing || signal.aborted) break;
      await Promise.all([play(calls, time, step).then(refresh), pause((stepLength * 1000) / Number(speed.value))]);
    }
  } catch (error) {
    if (!signal.aborted) {
      playing = false;
      report(error);
    }
  }
  if (runningAt !== desk) return;
  runningAt = undefined;
  part("schedule").toggleAttribute("data-playing", false);
  refresh();
}

/**
 * @param {ScheduleCalls} calls
 * @param {number} time
 * @param {Step} step
 */
async function play(calls, time, { bookings, cancels, outage }) {
  await calls.moveClock(instantText(time));
  for (const booking of bookings) await calls.book(booking).catch(unless(409));
  // A booking that was refused cannot be cancelled.
  for (const id of cancels) await calls.cancel(id).catch(unless(404, 409));
  if (outage) await calls.addOutage(outage);
}

/** @param {number[]} statuses that are a part of the evening */
function unless(...statuses) {
  return (/** @type {unknown} */ error) => {
    if (!(error instanceof Refusal && statuses.includes(error.status))) throw error;
  };
}
