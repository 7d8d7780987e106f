// Draws small rectangles straight into pixels. With no GPU, ten thousand calls of fillRect take longer than a frame.

/** @import { Box } from "./paint_streams.js" */

import { html } from "../dom.js";

const layer = html("canvas", "");
let image = new ImageData(1, 1);

/** Covers a canvas for one frame. Only one may be in use at a time, as all share their pixels. */
export class Raster {
  #pen;
  #scale = devicePixelRatio;
  /** @type {Int32Array | undefined} A frame with no rectangle costs nothing. */
  #pixels;

  /** @param {CanvasRenderingContext2D} pen */
  constructor(pen) {
    this.#pen = pen;
  }

  /**
   * Fills the pixels nearest to a box, and at least one each way.
   * @param {Box} box
   * @param {string} colour
   */
  fill({ x, y, width, height }, colour) {
    const pixels = (this.#pixels ??= blankPixels(this.#pen.canvas));
    const { columns, rows } = size;
    const left = Math.round(x * this.#scale);
    const top = Math.round(y * this.#scale);
    const right = Math.min(Math.max(Math.round((x + width) * this.#scale), left + 1), columns);
    const bottom = Math.min(Math.max(Math.round((y + height) * this.#scale), top + 1), rows);
    const pixel = pixelOf(colour);
    for (let row = Math.max(top, 0); row < bottom; row++) {
      for (let column = Math.max(left, 0); column < right; column++) pixels[row * columns + column] = pixel;
    }
  }

  /** Lays the rectangles over the canvas, with its pen's clip and alpha. */
  paint() {
    if (!this.#pixels) return;
    layer.getContext("2d")?.putImageData(image, 0, 0);
    this.#pen.drawImage(layer, 0, 0, layer.width / this.#scale, layer.height / this.#scale);
    this.#pixels = undefined;
  }
}

/** Reading the size from the image for each rectangle is slow. */
const size = { columns: 1, rows: 1 };

/** @param {HTMLCanvasElement} canvas */
function blankPixels({ width, height }) {
  if (size.columns !== width || size.rows !== height) {
    image = new ImageData(width, height);
    Object.assign(layer, { width, height });
    Object.assign(size, { columns: width, rows: height });
  }
  return new Int32Array(image.data.buffer).fill(0);
}

const swatch = new OffscreenCanvas(1, 1).getContext("2d", { willReadFrequently: true });
/** @type {Map<string, number>} */
const pixelByColour = new Map();

/**
 * Has the browser turn an opaque CSS colour into the four bytes of a pixel.
 * @param {string} colour
 */
function pixelOf(colour) {
  let pixel = pixelByColour.get(colour);
  if (pixel === undefined && swatch) {
    swatch.fillStyle = colour;
    swatch.fillRect(0, 0, 1, 1);
    pixel = new Int32Array(swatch.getImageData(0, 0, 1, 1).data.buffer)[0] ?? 0;
    pixelByColour.set(colour, pixel);
  }
  return pixel ?? 0;
}
