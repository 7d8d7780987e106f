// An evening of bookings: plan, tell the viewers, take late bookings, and plan
// again without moving anything that was announced.

import { solve } from "./schedd.js";
import type { Booking, Job, Stream, Timetable, TimetableRequest } from "./schedd.js";

const timezone = "Europe/Rome";
const tonight = (time: string) => `2027-03-05T${time}:00`;

const evening = {
  channels: 4,
  grid: "5m",
  timezone,
  unit: "minutes",
  titles: [
    { id: "general", name: "The General", duration: "1h19m" },
    { id: "kid", name: "The Kid", duration: "53m" },
  ],
} satisfies Partial<TimetableRequest>;

const early: Booking[] = [
  { id: "b1", title: "general", at: tonight("19:50") },
  { id: "b2", title: "kid", at: tonight("19:58") },
  { id: "b3", title: "general", at: tonight("20:04") },
  { id: "b4", title: "kid", at: tonight("20:12"), weight: 3 },
  { id: "b5", title: "general", at: tonight("20:21") },
  { id: "b6", title: "kid", at: tonight("20:33") },
];

const lateBookingsArrive = tonight("19:55");
const late: Booking[] = [
  { id: "b7", title: "general", at: tonight("20:09"), weight: 4 },
  { id: "b8", title: "kid", at: tonight("20:47") },
  { id: "b9", title: "general", at: tonight("21:02"), weight: 2 },
];

function showProgress({ state, progress }: Job): void {
  console.log(`  job ${state}` + (progress ? `: ${progress.objective} minutes of waiting, and at least ${progress.bound}` : ""));
}

/** Assignments come in the order of the request's bookings. */
function tellViewers(bookings: Booking[], { assignments }: Timetable): void {
  const clock = new Intl.DateTimeFormat("en-GB", { timeStyle: "short", timeZone: timezone });
  for (const [i, booking] of bookings.entries()) {
    const { start, wait } = assignments[i] ?? {};
    if (start === undefined) throw new Error(`${booking.id} has no stream`);
    const film = evening.titles.find((title) => title.id === booking.title)?.name;
    console.log(`  ${booking.id}: ${film} starts at ${clock.format(new Date(start))}, after a wait of ${wait} min`);
  }
}

/** A pin holds a stream's title and start. Its channel may change. */
const pinOf = ({ title, start }: Stream) => ({ title, start });

console.log("Planning the evening");
const first = await solve({ ...evening, bookings: early }, showProgress);
tellViewers(early, first);

console.log("Planning again with late bookings");
const bookings = [...early, ...late];
const pinned = first.plan.streams.map(pinOf);
const second = await solve({ ...evening, bookings, pinned, not_before: lateBookingsArrive }, showProgress);
tellViewers(bookings, second);

const moved = pinned.filter((pin) => !second.plan.streams.some(({ title, start }) => title === pin.title && start === pin.start));
if (moved.length > 0) {
  console.error("Announced streams moved:", moved);
  process.exitCode = 1;
} else {
  console.log(`All ${pinned.length} announced streams kept their times.`);
}
