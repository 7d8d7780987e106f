// The timetable as a picture. The canvas is only as large as what is in view: it sticks to the
// top of a scroller, and a spacer below it gives the scroll bar the height of all the channels.

/** @import { Rows, Sheet, Stream } from "../../types.js" */

import { html } from "../dom.js";
import { watchGestures } from "./gestures.js";
import { Lanes } from "./lanes.js";
import { axisHeight, demandHeight, paint } from "./paint.js";
import { paletteOf } from "./palette.js";
import { Viewport } from "./viewport.js";

const rowHeights = { roomy: 34, tight: 22 };
/** The canvas takes at most this share of the window's height, so the page can still be scrolled. */
const mostOfWindow = 0.62;
/** How many pixels a pointer may miss a stream by. */
const reach = 3;

export class Board {
  canvas = html("canvas", "");
  view = new Viewport();
  /** @type {Stream | undefined} */
  selected;
  /** @type {Set<Stream> | undefined} The others are dimmed. */
  matches;
  /** @type {number | undefined} */
  now;
  /** Whether every channel is in view without a squeeze. */
  fits = true;

  #spacer = html("div", "");
  #scroller;
  #onPainted;
  #top = 0;
  #rowHeight = rowHeights.roomy;
  #paintDue = false;
  #squeezed = false;
  #scrollBeforeSqueeze = 0;

  /**
   * @param {HTMLElement} scroller
   * @param {Sheet} sheet
   * @param {() => void} onPainted
   */
  constructor(scroller, sheet, onPainted) {
    this.#scroller = scroller;
    this.#onPainted = onPainted;
    this.sheet = sheet;
    this.lanes = new Lanes(sheet);
    scroller.append(this.canvas, this.#spacer);
    scroller.addEventListener("scroll", () => this.redraw());
    new ResizeObserver(() => this.redraw()).observe(scroller);
    addEventListener("resize", () => this.redraw());
    matchMedia("(prefers-color-scheme: dark)").addEventListener("change", () => this.redraw());
    watchGestures(this.canvas, {
      zoom: (factor, x) => this.move(() => this.view.zoom(factor, this.view.time(x))),
      pan: (pixels) => this.move(() => this.view.pan(pixels)),
      scroll: (pixels) => this.scroll(pixels),
    });
  }

  /** @param {Sheet} sheet */
  load(sheet) {
    this.sheet = sheet;
    this.lanes = new Lanes(sheet);
    this.redraw();
  }

  /** @param {() => void} change to the view */
  move(change) {
    change();
    this.redraw();
  }

  /**
   * Scrolls across the channels, and returns the pixels that lay beyond their end.
   * @param {number} pixels
   */
  scroll(pixels) {
    const before = this.#scroller.scrollTop;
    this.#scroller.scrollTop += pixels;
    return pixels - (this.#scroller.scrollTop - before);
  }

  /**
   * Shrinks the rows until every channel is in view, or goes back to the channels that were.
   * @param {boolean} squeezed
   */
  squeeze(squeezed) {
    if (squeezed) this.#scrollBeforeSqueeze = this.#scroller.scrollTop;
    this.#squeezed = squeezed;
    this.#layOut();
    if (!squeezed) this.#scroller.scrollTop = this.#scrollBeforeSqueeze;
    this.redraw();
  }

  /** @param {Stream} stream */
  reveal({ start, end, channel }) {
    this.#layOut();
    const y = this.#rows().y(channel);
    this.scroll(Math.min(y - this.#top, 0) + Math.max(y + this.#rowHeight - this.canvas.clientHeight, 0));
    this.move(() => this.view.reveal({ from: start, to: end }));
  }

  /** @param {Stream} stream */
  shows({ start, end, channel }) {
    if (end <= this.view.from || start >= this.view.to) return false;
    const { first, last } = this.#rows();
    return channel >= first && channel <= last;
  }

  /** @param {MouseEvent} event */
  streamUnder({ offsetX: x, offsetY: y }) {
    if (x < this.view.left || y < this.#top) return undefined;
    const channel = this.#channelAt(y);
    const near = (/** @type {number} */ pixels) => this.lanes.within(channel, { from: this.view.time(x - pixels), to: this.view.time(x + pixels) })[0];
    return near(0) ?? near(reach);
  }

  /** Returns a stream near the middle of the top row in view. */
  firstInView() {
    return this.lanes.across(this.#rows().first - 1, 1, this.now ?? (this.view.from + this.view.to) / 2);
  }

  /** Paints once before the next frame, however often it is asked. */
  redraw() {
    if (this.#paintDue) return;
    this.#paintDue = true;
    requestAnimationFrame(() => {
      this.#paintDue = false;
      this.#paint();
    });
  }

  #paint() {
    const pen = this.canvas.getContext("2d");
    if (!pen || this.#scroller.clientWidth === 0) return;
    const height = this.#layOut();
    const { sheet, lanes, view, selected, matches, now } = this;
    const palette = paletteOf(this.canvas);
    pen.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
    pen.font = palette.font;
    view.left = gutterWidth(pen, sheet, view.right);
    paint({ pen, palette, sheet, lanes, view, selected, matches, now, rows: this.#rows(), top: this.#top, height });
    this.#onPainted();
  }

  /** Sizes the rows and the canvas, and returns its height. */
  #layOut() {
    const count = Math.max(this.sheet.channels.length, 1);
    this.#top = axisHeight + (this.sheet.demand ? demandHeight : 0);
    const room = Math.max(Math.round(innerHeight * mostOfWindow) - this.#top, 4 * rowHeights.roomy);
    const usual = Math.min(Math.max(Math.floor(room / count), rowHeights.tight), rowHeights.roomy);
    this.fits = usual * count <= room;
    this.#rowHeight = this.#squeezed && !this.fits ? room / count : usual;

    const whole = Math.round(this.#top + count * this.#rowHeight);
    const height = Math.min(whole, this.#top + room);
    this.#scroller.style.height = this.canvas.style.height = `${height}px`;
    this.#spacer.style.height = `${whole - height}px`;
    this.view.right = this.#scroller.clientWidth;
    const [wide, high] = [Math.round(this.view.right * devicePixelRatio), Math.round(height * devicePixelRatio)];
    if (this.canvas.width !== wide || this.canvas.height !== high) Object.assign(this.canvas, { width: wide, height: high });
    return height;
  }

  /** @returns {Rows} */
  #rows() {
    const origin = this.#top - this.#scroller.scrollTop;
    return {
      first: this.#channelAt(this.#top),
      last: Math.min(this.#channelAt(this.canvas.clientHeight), this.sheet.channels.length),
      height: this.#rowHeight,
      y: (channel) => origin + (channel - 1) * this.#rowHeight,
    };
  }

  /** @param {number} y */
  #channelAt(y) {
    return Math.floor((y - this.#top + this.#scroller.scrollTop) / this.#rowHeight) + 1;
  }
}

/**
 * Returns the width of the column of channel names.
 * @param {CanvasRenderingContext2D} pen
 * @param {Sheet} sheet
 * @param {number} canvasWidth
 */
function gutterWidth(pen, { channels, demand }, canvasWidth) {
  const longest = channels.reduce((a, b) => (b.length >= a.length ? b : a), demand ? "Bookings" : "");
  return Math.min(Math.ceil(pen.measureText(longest).width) + 16, Math.max(canvasWidth / 6, 80));
}
