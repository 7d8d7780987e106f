// Works the timetable's picture by keyboard.

/** @import { Stream } from "../../types.js" */
/** @import { Board } from "./board.js" */

/** @type {Record<string, [right: number, down: number] | undefined>} */
const arrows = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

/**
 * Arrows go from stream to stream, or pan with Shift. + and - zoom, 0 shows all, and Escape lets go.
 * @param {Board} board
 * @param {(stream: Stream | undefined) => void} select
 */
export function watchKeys(board, select) {
  const { view, canvas } = board;
  canvas.addEventListener("keydown", (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const arrow = arrows[event.key];
    if (arrow && event.shiftKey) {
      board.move(() => view.shift((arrow[0] * view.length) / 4));
      board.scroll((arrow[1] * canvas.clientHeight) / 4);
    } else if (arrow) {
      select(neighbour(board, ...arrow) ?? board.selected);
    } else if (event.key === "+" || event.key === "=") {
      zoomBy(board, 2);
    } else if (event.key === "-") {
      zoomBy(board, 1 / 2);
    } else if (event.key === "0") {
      board.move(() => view.fit());
    } else if (event.key === "Escape") {
      select(undefined);
    } else {
      return;
    }
    event.preventDefault();
  });
}

/**
 * Zooms about the selected stream or the clock, whichever is in view, or else about the middle.
 * @param {Board} board
 * @param {number} factor
 */
export function zoomBy(board, factor) {
  const { view, selected, now } = board;
  const anchor = [selected?.start, now].find((time) => time !== undefined && time >= view.from && time <= view.to);
  board.move(() => view.zoom(factor, anchor));
}

/**
 * @param {Board} board
 * @param {number} right
 * @param {number} down
 */
function neighbour(board, right, down) {
  const { selected, lanes } = board;
  if (!selected) return board.firstInView();
  return right ? lanes.along(selected, right) : lanes.across(selected.channel, down, (selected.start + selected.end) / 2);
}
