// The operator's view of one live schedule.

/** @import { Desk, Schedule, ScheduleStream } from "../../types.js" */

import { explain } from "../api.js";
import { confirmed } from "../confirm.js";
import { control, html, part, showFigures, write } from "../dom.js";
import { counted, number } from "../format.js";
import { goToSchedules } from "../route.js";
import { secondsPer } from "../time.js";
import { Timetable } from "../timetable/timetable.js";
import { resetBookingForm, showBookingForm } from "./booking_form.js";
import { bookingsOfStream, resetBookings, showBookings } from "./bookings.js";
import { ScheduleCalls } from "./calls.js";
import { showClock, stopClock } from "./clock.js";
import { offerDemo } from "./demo.js";
import { offerDownloads } from "./downloads.js";
import { clearEvents, noteEvent, showEvents } from "./events.js";
import { resetFeeds, showFeeds } from "./feeds.js";
import { resetOutages, showOutages } from "./outages.js";
import { Terms } from "./terms.js";
import { Watch } from "./watch.js";

const timetable = new Timetable(part("live-timetable"));
const history = control("history", HTMLSelectElement);
const fault = part("schedule-fault");

/**
 * Shows a schedule, and keeps it current until the signal ends.
 * @param {string} id
 * @param {string[]} notes
 * @param {AbortSignal} left
 */
export async function openSchedule(id, notes, left) {
  const closed = new AbortController();
  const signal = AbortSignal.any([left, closed.signal]);
  signal.addEventListener("abort", stopClock);
  reset(id, notes);

  const calls = new ScheduleCalls(id, signal);
  /** @type {Desk | undefined} */
  let desk;
  const watch = new Watch(calls, signal, {
    onEvent: noteEvent,
    onTrouble: (error) => write(part("connection"), `Out of date, and trying again. ${explain(error)}`),
    async onState(schedule, streams, from) {
      // Another schedule of the same id counts its events anew.
      if (desk && desk.schedule.created_at !== schedule.created_at) {
        closed.abort();
        return openSchedule(id, [], left);
      }
      const isFirst = !desk;
      const sameSettings = desk && JSON.stringify(desk.schedule.settings) === JSON.stringify(schedule.settings);
      const terms = desk && sameSettings ? desk.terms : new Terms(schedule.settings);
      desk = { calls, signal, schedule, terms, refresh: () => watch.refresh(), report: (error) => write(fault, error ? explain(error) : "") };
      offerDownloads(desk, from);
      await show(desk, streams, isFirst);
    },
  });
  history.onchange = () => watch.lookBack(Number(history.value));
  part("delete-schedule").onclick = () => desk && erase(desk);

  try {
    await watch.run();
  } catch (error) {
    if (signal.aborted) return;
    closed.abort();
    part("schedule").dataset.state = "failed";
    write(fault, explain(error));
  }
}

/**
 * @param {string} id
 * @param {string[]} notes
 */
function reset(id, notes) {
  part("schedule").dataset.state = "loading";
  part("schedule-name").textContent = id;
  fault.textContent = part("connection").textContent = "";
  part("schedule-notes").replaceChildren(...notes.map((note) => html("li", "", note)));
  part("schedule-assumed").hidden = notes.length === 0;
  history.selectedIndex = 0;
  clearEvents();
  resetBookings();
  resetBookingForm();
  resetOutages();
  resetFeeds();
}

/**
 * @param {Desk} desk
 * @param {ScheduleStream[]} streams
 * @param {boolean} isFirst
 */
async function show(desk, streams, isFirst) {
  const { schedule, terms } = desk;
  const { axis, channels } = terms;
  const sheet = {
    axis,
    channels,
    streams: streams.map((stream) => ({
      ...stream,
      title: terms.title(stream.title),
      colour: terms.colour(stream.title),
      start: axis.read(stream.start),
      end: axis.read(stream.end),
    })),
    outages: schedule.outages.map(({ channel, from, to }) => ({ channel, from: axis.read(from), to: axis.read(to) })),
    bookingsOf: (/** @type {{id: string}} */ { id }) => bookingsOfStream(desk, id),
  };
  part("schedule").dataset.state = "open";
  write(part("connection"), "");
  if (isFirst) timetable.open(sheet, axis.read(schedule.now));
  else timetable.update(sheet);
  showClock(desk, (now) => timetable.setClock(now));
  showStatistics(schedule, terms);
  showEvents(terms);
  showBookingForm(desk);
  showOutages(desk);
  showFeeds(desk);
  offerDemo(desk);
  await showBookings(desk);
}

/**
 * @param {Schedule} schedule
 * @param {Terms} terms
 */
function showStatistics({ statistics, settings }, { axis, channels, titles }) {
  const { accepted, planned = 0, refused, cancelled, late, interrupted, fixed, mean_wait, max_wait, unit } = statistics;
  const wait = (/** @type {number} */ value) => (fixed > 0 ? axis.lengthText(value * secondsPer[unit]) : "–");
  showFigures(part("live-figures"), [
    ["Mean wait", wait(mean_wait)],
    ["Longest wait", wait(max_wait)],
    ["Accepted", number(accepted)],
    ["Not yet fixed", number(planned)],
    ["Refused", number(refused)],
    ["Cancelled", number(cancelled)],
    ["Late", number(late)],
    ["Interrupted", number(interrupted)],
  ]);
  write(part("schedule-summary"), `${counted(titles.length, "title")} on ${counted(channels.length, "channel")}. Viewers are promised a start within ${settings.max_wait}.`);
}

/** @param {Desk} desk */
async function erase({ calls, schedule, report }) {
  const open = counted(schedule.statistics.planned ?? 0, "booking");
  if (!(await confirmed(`Delete ${calls.id}?`, "Delete it", `Its bookings, streams and events are erased, with ${open} not yet fixed.`))) return;
  await calls.erase().then(goToSchedules, report);
}
