// An evening at a booking desk. Viewers come one at a time and get a promise at once; the events
// then say when and where each film starts. A test clock lets the evening pass in a moment.

import { randomUUID } from "node:crypto";
import { Schedule } from "./schedule.js";
import type { Order, Settings } from "./schedule.js";

const tonight = (time: string) => `2027-03-05T${time}:00`;
/** Answers are written in the schedule's timezone. */
const timeOf = (instant: string) => instant.slice(11, 16);

const settings: Settings = {
  titles: [
    { id: "general", name: "The General", duration: "1h19m" },
    { id: "kid", name: "The Kid", duration: "53m" },
    { id: "metropolis", name: "Metropolis", duration: "2h33m" },
  ],
  lineup: [{ id: "one" }, { id: "two" }],
  grid: "5m",
  turnaround: "5m",
  max_wait: "20m",
  timezone: "Europe/Rome",
  test_clock: tonight("19:50"),
};

/** When each viewer comes to the desk, and what they ask for. */
const arrivals: [string, Order][] = [
  ["19:51", { id: "order-1", title: "general" }],
  ["19:53", { id: "order-2", title: "kid", at: tonight("20:00") }],
  ["19:54", { id: "order-3", title: "kid", at: tonight("20:05"), weight: 3, firm: true }],
  ["20:02", { id: "order-4", title: "metropolis" }],
  ["20:10", { id: "order-5", title: "kid", at: tonight("23:30") }],
];

const cinema = new Schedule(`example-${randomUUID()}`);
/** The latest start that each waiting viewer was promised. */
const promises = new Map<string, string>();

async function serve(order: Order): Promise<void> {
  let { booking, offer } = await cinema.book(order);
  if (offer) {
    console.log(`  ${order.id}: no room for ${order.title}; the viewer takes the offer of ${timeOf(offer)}`);
    ({ booking } = await cinema.book({ ...order, at: offer }));
  }
  if (!booking) {
    console.log(`  ${order.id}: sorry, there is no room for ${order.title}`);
    return;
  }
  promises.set(booking.id, booking.latest);
  const when = booking.firm ? `at ${timeOf(booking.start)} sharp` : `at about ${timeOf(booking.start)}, and by ${timeOf(booking.latest)}`;
  console.log(`  ${booking.id}: ${booking.title} starts ${when}`);
}

/** A real frontend does this all the time, and stores the last seq that it has handled. */
async function tellViewers(): Promise<void> {
  for await (const { type, booking } of cinema.events(0)) {
    const latest = booking && promises.get(booking.id);
    if (type !== "booking.fixed" || !booking || !latest) continue;
    if (new Date(booking.start) > new Date(latest)) throw new Error(`${booking.id} starts after its promise, ${latest}`);
    console.log(`  ${booking.id}: tune to channel ${booking.channel_id} at ${timeOf(booking.start)}`);
    promises.delete(booking.id);
    if (promises.size === 0) return;
  }
}

await cinema.configure(settings);
try {
  console.log("On offer");
  for (const { title, start, available } of await cinema.offers()) {
    console.log(`  ${title}: ${available && start ? timeOf(start) : "sold out"}`);
  }

  console.log("Taking bookings");
  for (const [time, order] of arrivals) {
    await cinema.moveClock(tonight(time));
    await serve(order);
  }
  if (promises.delete("order-5")) console.log(`  order-5: ${(await cinema.cancel("order-5")).state}`);

  console.log("Following the events");
  await cinema.moveClock(tonight("23:00"));
  await tellViewers();
  console.log("Every promise was kept.");
} finally {
  await cinema.erase();
}
