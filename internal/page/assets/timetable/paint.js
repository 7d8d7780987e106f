// Draws the part of a timetable that is in view: the channels, the time axis and the clock.

/** @import { Frame, Tick } from "../../types.js" */

import { number } from "../format.js";
import { minute } from "../time.js";
import { bisectLeft } from "../vendor/d3.js";
import { fitted, hatch, paintStreams } from "./paint_streams.js";

export const axisHeight = 26;
export const demandHeight = 44;
const tickSpacing = 95;
const demandBarWidth = 6;
const lineHeight = 15;
const clockWidth = 52;
const labelGap = 6;

/** @param {Frame} frame */
export function paint(frame) {
  const { pen, palette, view, sheet, top, height } = frame;
  const ticks = sheet.axis.ticks(view.from, view.to, Math.max(3, (view.right - view.left) / tickSpacing));
  pen.fillStyle = palette.paper;
  pen.fillRect(0, 0, view.right, height);
  pen.font = palette.font;
  pen.textBaseline = "middle";

  clipped(pen, view.left, top, () => {
    paintGrid(frame, ticks);
    paintOutages(frame);
    paintStreams(frame);
  });
  clipped(pen, 0, top, () => paintChannelNames(frame));
  paintAxis(frame, ticks);
  if (sheet.demand) paintDemand(frame, sheet.demand);
  if (frame.now !== undefined) paintClock(frame, frame.now);
}

/**
 * Draws only right of x and below y.
 * @param {CanvasRenderingContext2D} pen
 * @param {number} x
 * @param {number} y
 * @param {() => void} draw
 */
function clipped(pen, x, y, draw) {
  const beyond = 1e5;
  pen.save();
  pen.beginPath();
  pen.rect(x, y, beyond, beyond);
  pen.clip();
  draw();
  pen.restore();
}

/**
 * @param {Frame} frame
 * @param {Tick[]} ticks
 */
function paintGrid({ pen, palette, view, height, now }, ticks) {
  if (now !== undefined) {
    pen.fillStyle = palette.ground;
    pen.fillRect(0, 0, Math.min(Math.max(view.x(now), 0), view.right), height);
  }
  for (const { at, major } of ticks) {
    pen.fillStyle = major ? palette.edge : palette.rule;
    pen.fillRect(Math.round(view.x(at)), 0, 1, height);
  }
}

/** @param {Frame} frame */
function paintOutages({ pen, palette, view, sheet, rows }) {
  for (const { channel, from, to } of sheet.outages) {
    if (channel < rows.first || channel > rows.last || to < view.from || from > view.to) continue;
    const x = view.x(Math.max(from, view.from));
    const box = { x, y: rows.y(channel), width: Math.max(view.x(Math.min(to, view.to)) - x, 1), height: rows.height };
    hatch(pen, box, palette.edge);
    if (box.width < 50 || box.height < lineHeight) continue;
    pen.fillStyle = palette.paper;
    pen.fillRect(x + 3, box.y + (box.height - lineHeight) / 2, 42, lineHeight);
    pen.fillStyle = palette.fault;
    pen.fillText("Down", x + 7, box.y + box.height / 2 + 1);
  }
}

/** @param {Frame} frame */
function paintChannelNames({ pen, palette, view, sheet, rows }) {
  const every = Math.ceil(lineHeight / rows.height);
  pen.fillStyle = palette.muted;
  pen.textAlign = "right";
  for (let channel = rows.first; channel <= rows.last; channel++) {
    if ((channel - Math.ceil(every / 2)) % every !== 0) continue;
    pen.fillText(fitted(pen, sheet.channels[channel - 1] ?? "", view.left - 10), view.left - 8, rows.y(channel) + rows.height / 2 + 1);
  }
}

/**
 * @param {Frame} frame
 * @param {Tick[]} ticks
 */
function paintAxis({ pen, palette, view, top, now }, ticks) {
  pen.fillStyle = palette.edge;
  pen.fillRect(view.left, top - 1, view.right, 1);
  let free = 0;
  for (const { at, label, major } of ticks) {
    pen.font = major ? palette.boldFont : palette.font;
    pen.fillStyle = major ? palette.ink : palette.muted;
    const { width } = pen.measureText(label);
    const x = view.x(at) - width / 2;
    const underClock = now !== undefined && Math.abs(view.x(at) - view.x(now)) < (width + clockWidth) / 2 + labelGap;
    if (x < free || x + width > view.right || underClock) continue;
    pen.fillText(label, x, top - axisHeight / 2);
    free = x + width + labelGap;
  }
  pen.font = palette.font;
}

/**
 * Draws how many bookings fall in each bar. The bars lie on fixed times, so they hold still in a pan.
 * @param {Frame} frame
 * @param {Float64Array} demand
 */
function paintDemand({ pen, palette, view }, demand) {
  const step = 2 ** Math.ceil(Math.log2(view.time(demandBarWidth) - view.time(0)));
  const first = Math.ceil(view.from / step);
  const edges = Array.from({ length: Math.ceil(view.length / step) + 1 }, (_, i) => bisectLeft(demand, (first + i) * step));
  const counts = edges.slice(1).map((edge, i) => edge - (edges[i] ?? 0));
  const peak = Math.max(...counts, 1);
  pen.fillStyle = palette.edge;
  counts.forEach((count, i) => {
    const height = count && Math.max((count / peak) * (demandHeight - 6), 1);
    pen.fillRect(view.x((first + i) * step), demandHeight - height, view.x(step) - view.x(0) - 1, height);
  });
  pen.fillStyle = palette.muted;
  pen.textAlign = "right";
  pen.fillText("Bookings", view.left - 8, demandHeight - 22);
  pen.fillText(fitted(pen, `peak ${number(Math.max(...counts))}`, view.left - 10), view.left - 8, demandHeight - 7);
  pen.textAlign = "left";
}

/**
 * @param {Frame} frame
 * @param {number} now
 */
function paintClock({ pen, palette, view, sheet, top, height }, now) {
  if (now < view.from || now > view.to) return;
  const x = Math.round(view.x(now));
  const label = sheet.axis.shortText(now - (now % minute));
  pen.font = palette.boldFont;
  const left = Math.min(x - clockWidth / 2, view.right - clockWidth);
  pen.fillStyle = palette.fault;
  pen.fillRect(x - 1, top - 6, 2, height);
  pen.beginPath();
  pen.roundRect(left, top - axisHeight + 2, clockWidth, axisHeight - 6, 10);
  pen.fill();
  pen.fillStyle = palette.paper;
  pen.fillText(label, left + (clockWidth - pen.measureText(label).width) / 2, top - axisHeight / 2);
}
