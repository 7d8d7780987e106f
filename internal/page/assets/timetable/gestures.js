// Turns the mouse, the wheel and fingers into moves of the view.

/** @import { D3ZoomEvent } from "d3-zoom" */
/**
 * @typedef {object} Moves
 * @property {(factor: number, x: number) => void} zoom about a pixel
 * @property {(pixels: number) => void} pan along the time axis
 * @property {(pixels: number) => number} scroll across the channels; returns what was left over
 */

import { pointers, select, zoom, zoomIdentity } from "../vendor/d3.js";

/**
 * A drag pans, and a pinch or Ctrl with the wheel zooms. The wheel alone is left to scroll.
 * @param {HTMLCanvasElement} canvas
 * @param {Moves} moves
 */
export function watchGestures(canvas, moves) {
  // Only the change between D3's transforms counts, as keys and the clock move the view too.
  let last = zoomIdentity;
  let lastY = 0;

  /** @param {D3ZoomEvent<HTMLCanvasElement, unknown>} event */
  function follow({ transform, sourceEvent }) {
    const places = pointers(sourceEvent, canvas);
    const x = places.reduce((sum, [px]) => sum + px, 0) / places.length;
    moves.zoom(transform.k / last.k, x);
    moves.pan(x - transform.applyX(last.invertX(x)));
    last = transform;
    if (sourceEvent.type === "wheel") return;

    const y = screenY(sourceEvent);
    const leftOver = places.length === 1 ? moves.scroll(lastY - y) : 0;
    // A finger that runs out of channels goes on to scroll the page.
    if (sourceEvent.type === "touchmove") scrollBy(0, leftOver);
    lastY = y;
  }

  const behaviour = /** @type {typeof zoom<HTMLCanvasElement, unknown>} */ (zoom)()
    .filter((event) => (event.type === "wheel" ? event.ctrlKey || event.metaKey : !event.button))
    .wheelDelta(wheelDelta)
    .touchable(true)
    .clickDistance(4)
    .on("start", ({ sourceEvent }) => (lastY = screenY(sourceEvent)))
    .on("zoom", follow);
  select(canvas).call(behaviour).on("dblclick.zoom", null);
  canvas.addEventListener("touchend", (event) => (lastY = screenY(event)));
  canvas.addEventListener("dblclick", (event) => moves.zoom(event.shiftKey ? 1 / 2 : 2, event.offsetX));

  /** @param {WheelEvent} event */
  function panSideways(event) {
    if (event.ctrlKey || event.metaKey) return;
    if (!event.shiftKey && Math.abs(event.deltaX) <= Math.abs(event.deltaY)) return;
    event.preventDefault();
    moves.pan(event.deltaX || event.deltaY);
  }
  canvas.addEventListener("wheel", panSideways, { passive: false });
}

/** @param {MouseEvent | TouchEvent} event */
const screenY = (event) => ("touches" in event ? (event.touches[0]?.clientY ?? 0) : event.clientY);

/**
 * Returns how many times to double the scale. A touchpad sends many small steps, and a wheel a few large ones.
 * @param {WheelEvent} event
 */
const wheelDelta = ({ deltaY, deltaMode }) => Math.min(Math.max(-deltaY * (deltaMode ? 0.2 : 0.02), -0.5), 0.5);
