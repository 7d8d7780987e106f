// The latest events of a schedule, in words.

/** @import { ScheduleEvent } from "../../types.js" */
/** @import { Terms } from "./terms.js" */

import { part } from "../dom.js";
import { Table } from "../table.js";

const mostKept = 200;

/** @type {Record<ScheduleEvent["type"], string>} */
const names = {
  "booking.accepted": "Booked",
  "booking.fixed": "Booking fixed",
  "booking.moved": "Booking moved",
  "booking.cancelled": "Cancelled",
  "booking.late": "Promise broken",
  "booking.interrupted": "Viewer cut off",
  "stream.fixed": "Stream fixed",
  "stream.moved": "Stream moved",
  "stream.interrupted": "Stream cut",
  "plan.changed": "Plan changed",
};

const table = new Table(part("events"), "Events", "Nothing has happened yet.");

/** @type {ScheduleEvent[]} Newest first. */
let events = [];

export function clearEvents() {
  events = [];
  table.rewind();
}

/** @param {ScheduleEvent} event */
export function noteEvent(event) {
  // A change of plan says nothing else, so only the latest is worth a row.
  const earlier = event.type === "plan.changed" ? events.filter(({ type }) => type !== event.type) : events;
  events = [event, ...earlier.slice(0, mostKept - 1)];
}

/** @param {Terms} terms */
export function showEvents(terms) {
  table.show(["Time", "Event", "About"], events, (event) => ({
    key: String(event.seq),
    cells: [terms.shortTime(event.time), names[event.type] ?? event.type, subjectOf(event, terms)],
  }));
}

/**
 * @param {ScheduleEvent} event
 * @param {Terms} terms
 */
function subjectOf({ booking, stream }, { title, shortTime, channel }) {
  if (booking) return `${title(booking.title)} at ${shortTime(booking.start)}, for ${booking.id}`;
  return stream ? `${title(stream.title)} at ${shortTime(stream.start)}, on ${channel(stream.channel)}` : "";
}
