// Reads a schedule's feeds with the parsers of a calendar and a player, while one stream moves and
// another is cancelled. It exits with status 1 if they would show anything wrong.

import assert from "node:assert/strict";
import { randomUUID } from "node:crypto";
import ICAL from "ical.js";
import playlists from "iptv-playlist-parser";
import { accepted, client } from "./schedd.js";

const path = { id: `feeds-${randomUUID()}` };
const at = (clock: string) => `2027-03-05T${clock}:00.000Z`;
const amelie = "Le Fabuleux Destin d'Amélie Poulain; version restaurée, sous-titrée en français";
const lineup = [
  { id: "one.example", name: "Cinéma One, HD", url: "https://tv.example/one.m3u8" },
  { id: "two.example", name: "Two", url: "rtp://239.0.0.2:5004" },
];
const titles = [
  { id: "amelie", name: amelie, duration: "2h" },
  { id: "nosferatu", duration: "94m" },
];
const settings = { titles, lineup, grid: "5m", max_wait: "1h", test_clock: at("18:00") };
const made = await client.PUT("/v1/schedules/{id}", { params: { path }, body: settings });
const token = accepted(made).feed_token;

/** Fetches a feed as its readers do: by its address alone, with no key. */
async function read(format: "ics" | "xmltv" | "m3u"): Promise<string> {
  const response = await fetch(`${made.response.url}/streams?format=${format}&token=${token}`);
  assert.equal(response.status, 200);
  return response.text();
}

async function readCalendar() {
  const entries = ICAL.Component.fromString(await read("ics")).getAllSubcomponents("vevent");
  return entries.map((entry) => {
    const { uid, sequence, summary, startDate } = new ICAL.Event(entry);
    return { uid, sequence, shown: [summary, startDate.toJSDate().toISOString(), entry.getFirstPropertyValue("status")] };
  });
}

async function book(title: string, clock: string) {
  return accepted(await client.POST("/v1/schedules/{id}/bookings", { params: { path }, body: { title, at: at(clock) } }));
}

try {
  await book("amelie", "20:00");
  const booking = (await book("nosferatu", "23:00")).id;
  const [planned, doomed] = await readCalendar();
  assert.deepEqual(planned?.shown, [amelie, at("20:00"), "TENTATIVE"]);
  assert.deepEqual(doomed?.shown, ["nosferatu", at("23:00"), "TENTATIVE"]);
  assert(!(await read("xmltv")).includes("<programme"), "the guide has a stream that can still move");

  for (const { id: channel } of lineup) {
    accepted(await client.POST("/v1/schedules/{id}/outages", { params: { path }, body: { channel, to: at("20:30") } }));
  }
  accepted(await client.DELETE("/v1/schedules/{id}/bookings/{booking}", { params: { path: { ...path, booking } } }));
  const [moved, ...others] = await readCalendar();
  assert.deepEqual(moved?.shown, [amelie, at("20:30"), "TENTATIVE"]);
  assert(moved.uid === planned.uid && moved.sequence > planned.sequence, "a calendar would not see the same entry move");
  assert.deepEqual(others, []);
  console.log(`the entry ${moved.uid} moved, and ${doomed.uid} is gone`);

  accepted(await client.POST("/v1/schedules/{id}/clock", { params: { path }, body: { now: at("21:05") } }));
  const [fixed] = await readCalendar();
  assert(fixed?.uid === moved.uid && fixed.sequence > moved.sequence, "a calendar would not see the same entry become fixed");
  assert.equal(fixed.shown[2], "CONFIRMED");

  const channels = playlists.parse(await read("m3u")).items.map(({ tvg, name, url }) => ({ id: tvg.id, name, url }));
  assert.deepEqual(channels, lineup);
  const guide = await read("xmltv");
  const inGuide = Array.from(guide.matchAll(/<channel id="(.*?)"/g), ([, id]) => id);
  assert.deepEqual(inGuide, channels.map(({ id }) => id));
  const showing = /<programme .*channel="(.*?)"/.exec(guide)?.[1];
  assert(showing && inGuide.includes(showing), "the fixed stream is on none of the guide's channels");
  console.log(`the playlist and the guide agree on ${inGuide.join(" and ")}`);
} finally {
  await client.DELETE("/v1/schedules/{id}", { params: { path } });
}
