// Draws the streams in view. A state shows in the shape, so that colour is free for the title:
// a planned stream is hollow and dashed if there is room, an interrupted one hatched, and any other solid.

/** @import { Frame, Stream } from "../../types.js" */
/** @typedef {{x: number, y: number, width: number, height: number}} Box */

import { number } from "../format.js";
import { Raster } from "./raster.js";

/** A smaller box is a plain rectangle: detail would not show, and there may be thousands. */
const detailFrom = 8;
const labelFrom = { width: 34, height: 14 };
/** Round corners and dashes are slow to draw, and narrower boxes come in hundreds. */
const roundFrom = 24;
const padding = 6;
/** How far a box may reach out of view. A dashed outline a mile long is slow. */
const overhang = 20;
const dimmed = 0.25;
/** A stream that is sought must show among thousands. */
const smallestMatch = 2;

/** @param {Pick<Stream, "state">} stream */
const isHollow = ({ state }) => state === "planned" || state === "interrupted";

/** @param {Box} box */
const hasDetail = ({ width, height }) => width >= detailFrom && height >= detailFrom;

/** @param {Frame} frame */
export function paintStreams(frame) {
  const { pen, palette, view, rows, lanes, matches, selected } = frame;
  const small = new Raster(pen);
  /** @type {Stream[]} */
  const smallMatches = [];
  for (let channel = rows.first; channel <= rows.last; channel++) {
    for (const stream of lanes.within(channel, view)) {
      const box = boxOf(frame, stream);
      if (hasDetail(box) && (box.width >= roundFrom || stream.state === "interrupted")) {
        pen.globalAlpha = !matches || matches.has(stream) ? 1 : dimmed;
        paintStream(frame, stream, box);
        if (box.width >= labelFrom.width && box.height >= labelFrom.height) paintLabel(frame, stream, box);
      } else if (matches?.has(stream)) {
        smallMatches.push(stream);
      } else {
        paintSmall(small, frame, stream, box);
      }
    }
  }
  pen.globalAlpha = matches ? dimmed : 1;
  small.paint();
  pen.globalAlpha = 1;
  for (const stream of smallMatches) {
    const box = boxOf(frame, stream);
    if (hasDetail(box)) paintSmall(small, frame, stream, box);
    else small.fill({ ...box, width: Math.max(box.width, smallestMatch), height: Math.max(box.height, smallestMatch) }, palette.ink);
  }
  small.paint();
  if (selected && selected.end > view.from && selected.start < view.to) {
    const { x, y, width, height } = boxOf(frame, selected);
    pen.strokeStyle = palette.ink;
    pen.lineWidth = 2;
    pen.beginPath();
    pen.roundRect(x, y, width, height, 4);
    pen.stroke();
  }
}

/**
 * @param {Frame} frame
 * @param {Stream} stream
 * @returns {Box}
 */
function boxOf({ view, rows }, { start, end, channel }) {
  const x = Math.max(view.x(start), view.left - overhang);
  const width = Math.min(view.x(end), view.right + overhang) - x;
  const gap = Math.floor(rows.height / 10);
  return { x, y: rows.y(channel) + gap, width: Math.max(width > 3 ? width - 1 : width, 0.75), height: rows.height - 2 * gap };
}

/**
 * @param {Frame} frame
 * @param {Stream} stream
 * @param {Box} box
 */
function paintStream({ pen, palette }, { state, pinned, colour }, box) {
  const { x, y, width, height } = box;
  const hollow = isHollow({ state });
  pen.fillStyle = hollow ? palette.wash(colour) : palette.solid(colour);
  pen.beginPath();
  pen.roundRect(x + 0.5, y + 0.5, width - 1, height - 1, 4);
  pen.fill();
  if (hollow) {
    pen.strokeStyle = state === "planned" ? palette.outline(colour) : palette.fault;
    pen.setLineDash(state === "planned" ? [4, 3] : []);
    pen.stroke();
    pen.setLineDash([]);
  }
  if (state === "interrupted") hatch(pen, box, palette.solid(colour));
  if (pinned) {
    pen.fillStyle = palette.ink;
    pen.beginPath();
    pen.moveTo(x, y);
    pen.lineTo(x + detailFrom, y);
    pen.lineTo(x, y + detailFrom);
    pen.fill();
  }
}

/**
 * Draws a stream out of rectangles alone.
 * @param {Raster} raster
 * @param {Frame} frame
 * @param {Stream} stream
 * @param {Box} box
 */
function paintSmall(raster, { palette }, stream, box) {
  const { colour, pinned } = stream;
  const { x, y, width, height } = box;
  if (!isHollow(stream)) {
    raster.fill(box, palette.solid(colour));
  } else if (hasDetail(box)) {
    raster.fill(box, palette.outline(colour));
    raster.fill({ x: x + 1, y: y + 1, width: width - 2, height: height - 2 }, palette.wash(colour));
  } else {
    raster.fill(box, palette.pale(colour));
  }
  if (!pinned || !hasDetail(box)) return;
  for (let step = 1; step < detailFrom; step++) raster.fill({ x, y, width: detailFrom - step, height: step }, palette.ink);
}

/**
 * Writes the title, which stays in view while the stream does, and the bookings if they fit too.
 * @param {Frame} frame
 * @param {Stream} stream
 * @param {Box} box
 */
function paintLabel({ pen, palette, view }, { title, bookings }, { x, y, width, height }) {
  const left = Math.max(x, view.left) + padding;
  const room = Math.min(x + width, view.right) - padding - left;
  const middle = y + height / 2 + 1;
  const label = fitted(pen, title, room);
  pen.fillStyle = palette.ink;
  pen.fillText(label, left, middle);

  const count = number(bookings);
  const countWidth = widthOf(pen, count);
  if (label !== title || widthOf(pen, title) + 2 * padding + countWidth > room) return;
  pen.globalAlpha *= 0.75;
  pen.fillText(count, left + room - countWidth, middle);
}

/** @type {Map<string, number>} All labels are in one font. */
const widths = new Map();

/**
 * @param {CanvasRenderingContext2D} pen
 * @param {string} text
 */
function widthOf(pen, text) {
  const width = widths.get(text) ?? pen.measureText(text).width;
  widths.set(text, width);
  return width;
}

/**
 * Shortens a text to fit, or to nothing if too little of it would be left.
 * @param {CanvasRenderingContext2D} pen
 * @param {string} text
 * @param {number} room
 */
export function fitted(pen, text, room) {
  const fewestLetters = 3;
  const whole = widthOf(pen, text);
  if (whole <= room) return text;
  const letters = [...text];
  for (let kept = Math.floor((letters.length * room) / whole); kept >= fewestLetters; kept--) {
    const short = `${letters.slice(0, kept).join("").trimEnd()}…`;
    if (widthOf(pen, short) <= room) return short;
  }
  return "";
}

/**
 * @param {CanvasRenderingContext2D} pen
 * @param {Box} box
 * @param {string} colour
 */
export function hatch(pen, { x, y, width, height }, colour) {
  const spacing = 6;
  pen.save();
  pen.beginPath();
  pen.rect(x, y, width, height);
  pen.clip();
  pen.beginPath();
  for (let foot = x - height; foot < x + width; foot += spacing) {
    pen.moveTo(foot, y + height);
    pen.lineTo(foot + height, y);
  }
  pen.strokeStyle = colour;
  pen.stroke();
  pen.restore();
}
