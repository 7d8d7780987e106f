// A made-up evening: a small service's settings, and what its viewers do. It is the same every
// time, so any tab can take it up from the schedule's clock.

/** @import { BookingRequest, OutageRequest, ScheduleSettings } from "../../types.js" */
/** @typedef {{bookings: BookingRequest[], cancels: string[], outage?: OutageRequest}} Step */

import { hour, instantText, minute } from "../time.js";
import { randomLcg, randomPoisson } from "../vendor/d3.js";

export const opens = Date.parse("2027-03-05T18:00:00+01:00") / 1000;
export const closes = opens + 5 * hour;
export const stepLength = 5 * minute;

/** Most popular first. */
const titles = [
  { id: "general", name: "The General", duration: "79m" },
  { id: "nosferatu", name: "Nosferatu", duration: "94m" },
  { id: "kid", name: "The Kid", duration: "53m" },
  { id: "sherlock", name: "Sherlock Jr.", duration: "45m" },
  { id: "caligari", name: "Dr. Caligari", duration: "77m" },
  { id: "metropolis", name: "Metropolis", duration: "148m" },
];

/** @type {ScheduleSettings} */
export const settings = {
  titles,
  channels: 8,
  max_wait: "45m",
  notice: "10m",
  grid: "5m",
  turnaround: "5m",
  timezone: "Europe/Rome",
  pinned: [{ title: "metropolis", start: instantText(opens + 2.5 * hour), channel: 1 }],
  test_clock: instantText(opens),
};

/** Bookings in a step, at the evening's edges and at its peak. */
const [quietRate, peakRate] = [1.5, 5];
/** The share of viewers who book ahead, by up to so many steps, and the share of those who then cancel. */
const [aheadShare, mostAhead, cancelShare] = [0.5, 24, 0.1];
const outage = { channel: 4, from: opens + 3.5 * hour, length: 40 * minute };

/** Returns what happens at each step, by its time. */
export function script() {
  const random = randomLcg(0.42);
  const poisson = randomPoisson.source(random);
  /** @type {Map<number, Step>} */
  const steps = new Map();
  for (let time = opens + stepLength; time <= closes; time += stepLength) steps.set(time, { bookings: [], cancels: [] });

  let viewers = 0;
  for (const [time, step] of steps) {
    const rate = quietRate + (peakRate - quietRate) * Math.sin((Math.PI * (time - opens)) / (closes - opens));
    for (let left = poisson(rate)(); left > 0; left--) {
      const id = `viewer-${++viewers}`;
      const title = titles[Math.floor(random() ** 2 * titles.length)]?.id ?? "";
      const ahead = random() < aheadShare ? Math.ceil(random() * mostAhead) : 0;
      step.bookings.push({ id, title, at: instantText(time + ahead * stepLength) });
      if (ahead > 2 && random() < cancelShare) steps.get(time + 2 * stepLength)?.cancels.push(id);
    }
    if (time === outage.from) step.outage = { channel: outage.channel, to: instantText(time + outage.length) };
  }
  return steps;
}
