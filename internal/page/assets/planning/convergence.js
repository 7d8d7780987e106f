// The best plan's value and the bound, as they close in on each other.

/** @import { Progress } from "../../types.js" */

import { chartIn } from "./chart.js";
import { part } from "../dom.js";
import { number, percent } from "../format.js";

const plot = chartIn(part("convergence"));
const redrawEvery = 250;
/** A quicker search has no course worth drawing. */
const shortestDrawn = 0.5;
const maxSamples = 2000;

/** @type {(Progress & {seconds: number})[]} */
let samples = [];
/** @type {number | undefined} */
let began;
let ticker = 0;

const elapsed = () => (performance.now() - (began ?? 0)) / 1000;

export function clearConvergence() {
  clearInterval(ticker);
  samples = [];
  began = undefined;
  part("search").hidden = true;
}

/**
 * Records the state of a running search, and keeps the chart moving until the next.
 * @param {Progress | null} progress
 */
export function trackConvergence(progress) {
  if (began === undefined) {
    began = performance.now();
    ticker = setInterval(() => draw(elapsed()), redrawEvery);
  }
  if (samples.length >= maxSamples) samples = samples.filter((_, i) => i % 2 === 0);
  if (progress) samples.push({ ...progress, seconds: elapsed() });
}

/**
 * Ends the chart at the result.
 * @param {Progress} last
 * @param {number} solveSeconds
 */
export function finishConvergence(last, solveSeconds) {
  clearInterval(ticker);
  samples = [...samples.filter(({ seconds }) => seconds < solveSeconds), { ...last, seconds: solveSeconds }];
  draw(solveSeconds);
}

/** @param {number} now in seconds of the search */
function draw(now) {
  const last = samples.at(-1);
  if (!last) return;
  part("objective").textContent = number(last.objective);
  part("bound").textContent = number(last.bound);
  part("gap").textContent = percent(last.gap);
  part("search").hidden = false;

  const course = [...samples, { ...last, seconds: now }];
  if (now < shortestDrawn || course.every(({ seconds }) => seconds >= now)) return plot(undefined);

  // The first bounds can be so weak that they would flatten everything else.
  const { objective: firstObjective } = samples[0] ?? last;
  const reach = Math.abs(firstObjective - last.bound);
  const bounds = course.filter(({ bound }) => Math.abs(bound - last.bound) <= reach);
  plot({
    xLabel: "seconds",
    yLabel: "objective",
    series: [
      { className: "second", shape: "steps", points: bounds.map(({ seconds, bound }) => ({ x: seconds, y: bound })) },
      { className: "first", shape: "steps", points: course.map(({ seconds, objective }) => ({ x: seconds, y: objective })) },
    ],
  });
}
