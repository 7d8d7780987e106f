// A timetable's streams by channel. Those of a channel do not overlap, so they are in
// order of both start and end, and any question about a time is a binary search.

/** @import { Range, Sheet, Stream } from "../../types.js" */

import { bisector } from "../vendor/d3.js";

const byEnd = bisector((/** @type {Stream} */ stream) => stream.end);
const byStart = bisector((/** @type {Stream} */ stream) => stream.start);

export class Lanes {
  /** @type {Stream[][]} */
  #lanes;

  /** @param {Sheet} sheet */
  constructor({ streams, channels }) {
    this.#lanes = channels.map(() => []);
    for (const stream of streams) this.#lanes[stream.channel - 1]?.push(stream);
  }

  /**
   * Returns the streams of a channel that touch a range.
   * @param {number} channel
   * @param {Range} range
   */
  within(channel, { from, to }) {
    const lane = this.#lanes[channel - 1] ?? [];
    return lane.slice(byEnd.right(lane, from), byStart.right(lane, to));
  }

  /**
   * Returns the next stream on the same channel, in the direction 1 or -1.
   * @param {Stream} stream
   * @param {number} direction
   */
  along(stream, direction) {
    const lane = this.#lanes[stream.channel - 1] ?? [];
    return lane[lane.indexOf(stream) + direction];
  }

  /**
   * Returns the stream nearest to a time on the next channel that has any.
   * @param {number} channel
   * @param {number} direction
   * @param {number} time
   */
  across(channel, direction, time) {
    for (let next = channel + direction; next >= 1 && next <= this.#lanes.length; next += direction) {
      const lane = this.#lanes[next - 1] ?? [];
      const index = byEnd.right(lane, time);
      const [before, after] = [lane[index - 1], lane[index]];
      if (before && (!after || time - before.end < after.start - time)) return before;
      if (after) return after;
    }
    return undefined;
  }
}
