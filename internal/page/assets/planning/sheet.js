// A multicast result, as the timetable takes it.

/** @import { Axis, Listing, MulticastResult, Preview, Sheet } from "../../types.js" */

import { channelNames } from "../format.js";
import { numberAxis, ZoneAxis } from "../time.js";
import { waitUnit } from "./wait_unit.js";

/**
 * @param {Preview} preview
 * @returns {Axis}
 */
export const axisOf = ({ timezone }) => (timezone ? new ZoneAxis(timezone) : numberAxis);

/** @param {Preview["titles"][number] | undefined} title */
export const nameOf = (title) => title?.name ?? title?.id ?? "Untitled";

/**
 * @param {MulticastResult} result
 * @param {Preview} preview
 * @returns {Sheet}
 */
export function sheetOf(result, preview) {
  const axis = axisOf(preview);
  const titleIndex = new Map(preview.titles.map(({ id }, index) => [id, index]));
  const pins = new Set(preview.pinned.map(({ title, start }) => `${axis.read(start)} ${title}`));
  const streams = (result.plan?.streams ?? []).map(({ title, start, end = start, channel, bookings = 0 }, index) => {
    const colour = titleIndex.get(title) ?? 0;
    const times = { start: axis.read(start), end: axis.read(end) };
    return { id: String(index), title: nameOf(preview.titles[colour]), colour, ...times, channel, bookings, pinned: pins.has(`${times.start} ${title}`) };
  });
  const outages = (result.outages ?? []).flatMap(({ from, to, channels = [] }) =>
    channels.map((channel) => ({ channel, from: axis.read(from), to: axis.read(to) })),
  );
  const used = [...streams, ...outages].reduce((most, { channel }) => Math.max(most, channel), 0);

  const assignments = result.assignments ?? [];
  const unit = waitUnit(result) ?? 1;
  // A result gives no booking's time, but its wait tells it.
  const readyAt = (/** @type {number} */ start, /** @type {number} */ wait) => Math.round((start - wait * unit) * 1e6) / 1e6;
  const demand = Float64Array.from(assignments, ({ stream = -1, wait = 0 }) => readyAt(streams[stream]?.start ?? NaN, wait));

  return {
    axis,
    streams,
    outages,
    channels: channelNames(preview.lineup, used),
    demand: demand.filter(Number.isFinite).sort(),
    async bookingsOf({ id, start }) {
      /** @type {Listing["rows"]} */
      const rows = [];
      assignments.forEach(({ stream, booking, wait = 0 }, index) => {
        if (stream !== Number(id)) return;
        rows.push({ key: String(index), cells: [booking ?? `Entry ${index + 1}`, axis.text(readyAt(start, wait)), axis.lengthText(wait * unit)] });
      });
      return { headers: ["Booking", "Ready", "Wait"], rows };
    },
  };
}
