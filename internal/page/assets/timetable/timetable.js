// The timetable of a plan or of a live schedule: a picture or a table, with the means to search it.

/** @import { Sheet, Stream } from "../../types.js" */

import { control, partOf } from "../dom.js";
import { number } from "../format.js";
import { Table } from "../table.js";
import { day, hour, minute, numberAxis } from "../time.js";
import { Board } from "./board.js";
import { describe, Details, stateText } from "./details.js";
import { Finder } from "./finder.js";
import { watchKeys, zoomBy } from "./keys.js";

/** @type {Sheet} */
const blank = { axis: numberAxis, channels: [], streams: [], outages: [], bookingsOf: async () => ({ headers: [], rows: [] }) };
/** Where the clock's line stands when the view is brought to it, as a share of the view. */
const clockPlace = 1 / 3;

export class Timetable {
  #root;
  #board;
  #details;
  #table;
  #finder;
  /** @type {Stream[]} The streams of the title that is sought and the day that is chosen. */
  #found = [];

  /** @param {HTMLElement} root an empty element with an id */
  constructor(root) {
    root.append(control("timetable-template", HTMLTemplateElement).content.cloneNode(true));
    root.classList.add("timetable");
    this.#root = root;
    this.#board = new Board(partOf(root, "board"), blank, () => this.#showRange());
    this.#details = new Details(partOf(root, "details"));
    this.#table = new Table(partOf(root, "table"), "Streams", "No streams.");
    this.#finder = new Finder(root, {
      onChange: () => {
        this.#table.rewind();
        this.#search();
        this.#revealFound();
      },
      onDay: (chosen) => this.#board.move(() => (chosen ? this.#board.view.show(chosen) : this.#board.view.fit())),
      onStep: (direction) => this.#goToFound(direction),
    });
    this.#watchPicture();
    this.#watchTools();
  }

  /**
   * Shows another timetable: all of it, or the hours around its clock if it has one.
   * @param {Sheet} sheet
   * @param {number} [now]
   */
  open(sheet, now) {
    const board = this.#board;
    this.#finder.clear();
    this.#table.rewind();
    board.selected = undefined;
    board.now = now;
    this.update(sheet);
    board.scroll(-board.sheet.channels.length * innerHeight);
    if (now === undefined) board.view.fit();
    else this.#goToClock(innerWidth < 700 ? 3 * hour : 6 * hour);
  }

  /**
   * Shows a later state of the same timetable, and keeps the user's place in it.
   * @param {Sheet} sheet
   */
  update(sheet) {
    const board = this.#board;
    board.load(sheet);
    this.#setLimits();
    this.#finder.offer(sheet, board.view.extent);
    this.#search();
    this.#select(board.selected && sheet.streams.find(({ id }) => id === board.selected?.id));
    const shown = new Set(sheet.streams.map(({ state }) => String(state)));
    if (sheet.streams.some(({ pinned }) => pinned)) shown.add("pinned");
    if (sheet.outages.length > 0) shown.add("outage");
    if (board.now !== undefined) shown.add("fixed").add("planned");
    for (const key of partOf(this.#root, "legend").querySelectorAll("span")) key.hidden = !shown.has(key.className);
    partOf(this.#root, "now").hidden = board.now === undefined;
  }

  /**
   * Moves the clock's line. While the line is in view, the view keeps it from running out.
   * @param {number} now
   */
  setClock(now) {
    const { view, now: before = now } = this.#board;
    this.#board.now = now;
    view.extent.to = Math.max(view.extent.to, now);
    const followed = before >= view.from && before <= view.to && now > view.from + view.length * clockPlace;
    this.#board.move(() => followed && view.shift(now - before));
  }

  #watchPicture() {
    const board = this.#board;
    const { canvas } = board;
    Object.assign(canvas, { tabIndex: 0, role: "application" });
    canvas.ariaLabel = "Timetable. Arrow keys go from stream to stream, or pan with Shift. Plus and minus zoom, and 0 shows all.";
    watchKeys(board, (stream) => this.#goTo(stream));
    canvas.addEventListener("click", (event) => this.#select(board.streamUnder(event)));
    canvas.addEventListener("mousemove", (event) => {
      const stream = board.streamUnder(event);
      canvas.title = stream ? `${stream.title}\n${describe(stream, board.sheet)}` : "";
    });
  }

  #watchTools() {
    const board = this.#board;
    /** @type {Record<string, (pressed: HTMLElement) => void>} */
    const actions = {
      "zoom-in": () => zoomBy(board, 2),
      "zoom-out": () => zoomBy(board, 1 / 2),
      fit: () => board.move(() => board.view.fit()),
      now: () => this.#goToClock(Math.min(board.view.length, day)),
      squeeze: (pressed) => this.#rearrange(() => board.squeeze(toggle(pressed))),
      "as-table": (pressed) => this.#rearrange(() => this.#root.classList.toggle("as-table", toggle(pressed))),
      close: () => {
        this.#select(undefined);
        (board.canvas.checkVisibility() ? board.canvas : partOf(this.#root, "find")).focus();
      },
    };
    for (const [name, act] of Object.entries(actions)) {
      const button = partOf(this.#root, name);
      button.addEventListener("click", () => act(button));
    }
  }

  /** @param {() => void} change after which the selected stream should be in view */
  #rearrange(change) {
    const board = this.#board;
    change();
    if (board.selected && board.canvas.checkVisibility()) board.reveal(board.selected);
  }

  #setLimits() {
    const { view, now, sheet } = this.#board;
    const extent = { from: Math.min(now ?? Infinity, sheet.demand?.[0] ?? Infinity), to: now ?? -Infinity };
    let shortest = Infinity;
    for (const { start, end } of sheet.streams) {
      extent.from = Math.min(extent.from, start);
      extent.to = Math.max(extent.to, end);
      if (end > start) shortest = Math.min(shortest, end - start);
    }
    view.extent = extent.from <= extent.to ? extent : { from: 0, to: 1 };
    const length = view.extent.to - view.extent.from;
    view.narrowest = Math.min(shortest, sheet.axis.zone ? 5 * minute : Math.min(shortest, length) / 20);
    view.widest = Math.max(2 * length, sheet.axis.zone ? 8 * day : 0);
  }

  #search() {
    const board = this.#board;
    const { streams, axis, channels } = board.sheet;
    const { found, matches } = this.#finder.search(streams);
    this.#found = found;
    board.move(() => (board.matches = matches));
    const stated = streams.some(stateText);
    this.#table.show(["Title", "Start", "End", "Channel", "Bookings", ...(stated ? ["State"] : [])], this.#found, (stream) => ({
      key: stream.id,
      cells: [
        { label: stream.title, act: () => this.#goTo(stream) },
        axis.text(stream.start),
        axis.shortText(stream.end),
        channels[stream.channel - 1] ?? "",
        number(stream.bookings),
        ...(stated ? [stateText(stream)] : []),
      ],
    }));
  }

  /** Brings a stream of the title that is sought into view, unless one is there. */
  #revealFound() {
    const board = this.#board;
    if (!board.matches || this.#found.some((stream) => board.shows(stream))) return;
    const next = this.#found.find(({ end }) => end > board.view.from) ?? this.#found.at(-1);
    if (next) board.reveal(next);
  }

  /** @param {number} direction */
  #goToFound(direction) {
    const { selected, view } = this.#board;
    const current = selected ? this.#found.indexOf(selected) : -1;
    const next = current >= 0 ? current + direction : Math.max(this.#found.findIndex(({ end }) => end > view.from), 0);
    this.#goTo(this.#found.at(next % this.#found.length));
  }

  /** @param {number} length of the view */
  #goToClock(length) {
    const { view, now = 0 } = this.#board;
    this.#board.move(() => view.show({ from: now - length * clockPlace, to: now + length * (1 - clockPlace) }));
  }

  /** @param {Stream | undefined} stream */
  #goTo(stream) {
    this.#select(stream);
    if (stream) this.#board.reveal(stream);
  }

  /** @param {Stream | undefined} stream */
  #select(stream) {
    this.#board.move(() => (this.#board.selected = stream));
    void this.#details.show(stream, this.#board.sheet);
  }

  #showRange() {
    const { view, sheet, fits } = this.#board;
    const step = sheet.axis.zone ? (view.length > 2 * minute ? minute : 1) : 10 ** Math.floor(Math.log10(view.length / 20));
    const rounded = (/** @type {number} */ time) => Math.round(time / step) * step;
    partOf(this.#root, "range").textContent = sheet.axis.rangeText(rounded(view.from), rounded(view.to));
    partOf(this.#root, "zone").textContent = sheet.axis.zone ?? "";
    partOf(this.#root, "squeeze").hidden = fits;
  }
}

/**
 * Flips a toggle button, and returns whether it is now pressed.
 * @param {HTMLElement} button
 */
function toggle(button) {
  button.ariaPressed = String(button.ariaPressed !== "true");
  return button.ariaPressed === "true";
}
