// A line chart that fits its container. The style sheet colours it.

/**
 * @typedef {{x: number, y: number}} Point
 * @typedef {{points: Point[], className: string, shape: "steps" | "dots" | "line"}} Series
 * @typedef {{series: Series[], xLabel: string, yLabel: string, wholeX?: boolean, fromZero?: boolean}} Plot
 */

import { svg } from "../dom.js";

const height = 220;
const margin = { top: 28, right: 16, bottom: 40 };
const characterWidth = 7.5;
const tickText = new Intl.NumberFormat("en", { maximumSignificantDigits: 12 }).format;

/**
 * Returns a function that shows a plot in the container, or nothing.
 * @param {HTMLElement} container
 */
export function chartIn(container) {
  /** @type {Plot | undefined} */
  let shown;
  const draw = () => container.replaceChildren(...(shown && container.clientWidth ? [render(shown, container.clientWidth)] : []));
  new ResizeObserver(draw).observe(container);
  return (/** @type {Plot | undefined} */ plot) => {
    shown = plot;
    container.hidden = !plot;
    draw();
  };
}

/**
 * @param {Plot} plot
 * @param {number} width
 */
function render({ series, xLabel, yLabel, wholeX, fromZero }, width) {
  const points = series.flatMap((one) => one.points);
  const xAxis = axisFor(points.map(({ x }) => x), width / 80, wholeX);
  const yAxis = axisFor([...points.map(({ y }) => y), ...(fromZero ? [0] : [])], 5);
  const left = 12 + characterWidth * Math.max(...yAxis.ticks.map((tick) => tickText(tick).length));
  const right = width - margin.right;
  const bottom = height - margin.bottom;
  const toX = (/** @type {number} */ x) => left + xAxis.share(x) * (right - left);
  const toY = (/** @type {number} */ y) => bottom - yAxis.share(y) * (bottom - margin.top);
  return svg(
    "svg",
    { width, height },
    svg("text", { x: 0, y: 12 }, yLabel),
    svg("text", { x: right, y: height - 4, "text-anchor": "end" }, xLabel),
    ...yAxis.ticks.flatMap((tick) => [
      svg("line", { class: "rule", x1: left, x2: right, y1: toY(tick), y2: toY(tick) }),
      svg("text", { x: left - 8, y: toY(tick) + 4, "text-anchor": "end" }, tickText(tick)),
    ]),
    ...xAxis.ticks.map((tick) => svg("text", { x: toX(tick), y: bottom + 18, "text-anchor": "middle" }, tickText(tick))),
    ...series.map((one) => trace({ ...one, points: one.points.map(({ x, y }) => ({ x: toX(x), y: toY(y) })) })),
  );
}

/** @param {Series} series in pixels */
function trace({ points, className, shape }) {
  const d = points.map(({ x, y }, i) => (i === 0 ? `M${x} ${y}` : shape === "steps" ? `H${x}V${y}` : `L${x} ${y}`)).join("");
  const dots = shape === "dots" ? points.map(({ x, y }) => svg("circle", { cx: x, cy: y, r: 3.5 })) : [];
  return svg("g", { class: className }, svg("path", { d }), ...dots);
}

/**
 * Covers some values with about `wanted` steps of 1, 2 or 5 times a power of ten.
 * @param {number[]} values
 * @param {number} wanted
 * @param {boolean} [whole]
 */
function axisFor(values, wanted, whole) {
  const low = Math.min(...values);
  const high = Math.max(...values);
  const range = high - low > Math.abs(high) * 1e-9 ? high - low : Math.abs(high) || 1;
  const rough = Math.max(range / wanted, whole ? 1 : 0);
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 5].find((factor) => factor * power >= rough) ?? 10);
  const first = Math.floor(low / step);
  const steps = Math.max(Math.ceil(high / step) - first, 1);
  return {
    ticks: Array.from({ length: steps + 1 }, (_, i) => (first + i) * step),
    share: (/** @type {number} */ value) => (value / step - first) / steps,
  };
}
