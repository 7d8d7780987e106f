// Which times are in view, and where they fall on the canvas.

/** @import { Range } from "../../types.js" */

export class Viewport {
  from = 0;
  to = 1;
  /** The pixels at which from and to are drawn. */
  left = 0;
  right = 1;
  /** @type {Range} The view always holds some of this. */
  extent = { from: 0, to: 1 };
  /** The shortest and the longest time that the view may cover. */
  narrowest = 0;
  widest = Infinity;

  get length() {
    return this.to - this.from;
  }

  /** @param {number} time */
  x(time) {
    return this.left + ((time - this.from) / this.length) * (this.right - this.left);
  }

  /** @param {number} x */
  time(x) {
    return this.from + ((x - this.left) / (this.right - this.left)) * this.length;
  }

  /** @param {Range} range */
  show({ from, to }) {
    const length = this.#allowed(to - from);
    const middle = Math.min(Math.max((from + to) / 2, this.extent.from - length / 3), this.extent.to + length / 3);
    this.from = middle - length / 2;
    this.to = middle + length / 2;
  }

  /** Shows the whole extent, with a little air. */
  fit() {
    const air = (this.extent.to - this.extent.from) / 50;
    this.show({ from: this.extent.from - air, to: this.extent.to + air });
  }

  /**
   * @param {number} factor above 1 to zoom in
   * @param {number} [anchor] the time that stays in its place
   */
  zoom(factor, anchor = (this.from + this.to) / 2) {
    const length = this.#allowed(this.length / factor);
    const from = anchor - ((anchor - this.from) / this.length) * length;
    this.show({ from, to: from + length });
  }

  /** @param {number} time */
  shift(time) {
    this.show({ from: this.from + time, to: this.to + time });
  }

  /** @param {number} pixels */
  pan(pixels) {
    this.shift(this.time(pixels) - this.time(0));
  }

  /**
   * Brings the start of a range into view, unless much of the range is there already.
   * @param {Range} range
   */
  reveal({ from, to }) {
    const seen = Math.min(to, this.to) - Math.max(from, this.from);
    if (seen < Math.min(to - from, this.length) / 2) this.shift(from - this.from - this.length / 3);
  }

  /** @param {number} length */
  #allowed(length) {
    return Math.min(Math.max(length, this.narrowest), this.widest);
  }
}
