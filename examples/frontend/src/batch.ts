// An evening of bookings: plan, tell the viewers, take late bookings, and plan
// again from the first plan, without moving anything that was announced.

import { isDeepStrictEqual } from "node:util";
import { solve } from "./schedd.js";
import type { Booking, Job, Stream, Timetable, TimetableRequest } from "./schedd.js";

const timezone = "Europe/Rome";
const tonight = (time: string) => `2027-03-05T${time}:00`;

const evening = {
  lineup: [
    { id: "hd", name: "Cinema HD" },
    { id: "one", name: "Cinema One" },
    { id: "two", name: "Cinema Two" },
    { id: "kids", name: "Kids" },
  ],
  turnaround: "5m",
  grid: "5m",
  timezone,
  unit: "minutes",
  titles: [
    { id: "general", name: "The General", duration: "1h19m", channels: ["hd", "one", "two"] },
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
/** Streams that start by then have been announced, with their channels. */
const announcedUntil = new Date(`${tonight("20:15")}+01:00`);
const late: Booking[] = [
  { id: "b7", title: "general", at: tonight("20:09"), weight: 4 },
  { id: "b8", title: "kid", at: tonight("20:47") },
  { id: "b9", title: "general", at: tonight("21:02"), weight: 2 },
];

function showProgress({ state, progress }: Job): void {
  console.log(`  job ${state}` + (progress ? `: ${progress.objective} minutes of waiting, and at least ${progress.bound}` : ""));
}

/** Assignments come in the order of the request's bookings. */
function tellViewers(bookings: Booking[], { plan, assignments }: Timetable): void {
  const clock = new Intl.DateTimeFormat("en-GB", { timeStyle: "short", timeZone: timezone });
  for (const [i, booking] of bookings.entries()) {
    const { stream, start, wait } = assignments[i] ?? {};
    if (stream === undefined || start === undefined) throw new Error(`${booking.id} has no stream`);
    const film = evening.titles.find((title) => title.id === booking.title)?.name;
    const channel = evening.lineup.find(({ id }) => id === plan.streams[stream]?.channel_id)?.name;
    console.log(`  ${booking.id}: ${film} starts at ${clock.format(new Date(start))} on ${channel}, after a wait of ${wait} min`);
  }
}

const pinOf = ({ title, start, channel_id }: Stream) => ({ title, start, channel: channel_id });

console.log("Planning the evening");
const first = await solve({ ...evening, bookings: early }, showProgress);
tellViewers(early, first);

console.log("Planning again with late bookings");
// Nobody may start later than they were told.
const promised = early.map((booking, i) => ({ ...booking, max_wait: first.assignments[i]?.wait }));
const bookings = [...promised, ...late];
const pinned = first.plan.streams.filter(({ start }) => new Date(start) <= announcedUntil).map(pinOf);
const second = await solve({ ...evening, bookings, pinned, hint: first.plan, not_before: lateBookingsArrive }, showProgress);
tellViewers(bookings, second);
console.log(`  ${second.hint?.kept} of the first plan's ${first.plan.streams.length} streams stayed where they were`);

const shown = second.plan.streams.map(pinOf);
const moved = pinned.filter((pin) => !shown.some((stream) => isDeepStrictEqual(stream, pin)));
if (moved.length > 0) {
  console.error("Announced streams moved:", moved);
  process.exitCode = 1;
} else {
  console.log(`All ${pinned.length} announced streams kept their times and channels.`);
}
