// The selected stream, and its bookings.

/** @import { Sheet, Stream } from "../../types.js" */

import { messageOf } from "../api.js";
import { partOf, write } from "../dom.js";
import { counted, sentence } from "../format.js";
import { Table } from "../table.js";

/**
 * Says where and when a stream runs, and for whom.
 * @param {Stream} stream
 * @param {Sheet} sheet
 */
export function describe(stream, { axis, channels }) {
  const facts = [channels[stream.channel - 1], axis.rangeText(stream.start, stream.end), counted(stream.bookings, "booking"), stateText(stream)];
  return facts.filter(Boolean).join(" · ");
}

/** @param {Stream} stream */
export const stateText = ({ state, pinned }) => [state, pinned && "pinned"].filter(Boolean).join(", ");

export class Details {
  #root;
  #table;
  /** @type {Stream | undefined} */
  #shown;

  /** @param {HTMLElement} root */
  constructor(root) {
    this.#root = root;
    this.#table = new Table(partOf(root, "bookings"), "The stream's bookings");
  }

  /**
   * @param {Stream | undefined} stream
   * @param {Sheet} sheet
   */
  async show(stream, sheet) {
    if (stream?.id !== this.#shown?.id) {
      this.#table.rewind();
      this.#table.show([], [], (row) => row);
    }
    this.#shown = stream;
    this.#root.hidden = !stream;
    if (!stream) return;
    write(partOf(this.#root, "name"), stream.title);
    write(partOf(this.#root, "facts"), describe(stream, sheet));
    try {
      const { headers, rows, note = "" } = await sheet.bookingsOf(stream);
      if (stream.id !== this.#shown?.id) return;
      this.#table.show(headers, rows, (row) => row);
      write(partOf(this.#root, "note"), note);
    } catch (error) {
      if (stream === this.#shown) write(partOf(this.#root, "note"), sentence(messageOf(error)));
    }
  }
}
