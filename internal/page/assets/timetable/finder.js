// Narrows a timetable to a title and a day.

/** @import { Range, Sheet, Stream } from "../../types.js" */

import { controlOf, offer, partOf, write } from "../dom.js";
import { counted, number } from "../format.js";
import { day } from "../time.js";

const mostSuggestions = 1000;

export class Finder {
  #root;
  #text;
  #dayChoice;
  /** @type {Range[]} */
  #days = [];

  /**
   * @param {HTMLElement} root
   * @param {object} handlers
   * @param {() => void} handlers.onChange
   * @param {(chosen: Range | undefined) => void} handlers.onDay
   * @param {(direction: number) => void} handlers.onStep asks for the next or the previous match
   */
  constructor(root, { onChange, onDay, onStep }) {
    this.#root = root;
    this.#text = controlOf(root, "find", HTMLInputElement);
    this.#dayChoice = controlOf(root, "day", HTMLSelectElement);
    partOf(root, "titles").id = `${root.id}-titles`;
    this.#text.setAttribute("list", `${root.id}-titles`);
    this.#text.addEventListener("input", onChange);
    this.#text.addEventListener("keydown", ({ key, shiftKey }) => key === "Enter" && onStep(shiftKey ? -1 : 1));
    this.#dayChoice.addEventListener("change", () => {
      onDay(this.#chosenDay());
      onChange();
    });
  }

  clear() {
    this.#text.value = this.#dayChoice.value = "";
  }

  /**
   * Lists the titles and the days to choose from.
   * @param {Sheet} sheet
   * @param {Range} extent
   */
  offer({ streams, axis }, { from, to }) {
    const titles = [...new Set(streams.map(({ title }) => title))].slice(0, mostSuggestions).sort();
    offer(partOf(this.#root, "titles"), titles.map((title) => new Option(title, title)));

    const chosen = this.#dayChoice.value;
    const days = to - from > day ? axis.days(from, to) : [];
    this.#days = days;
    offer(this.#dayChoice, [new Option("All days", ""), ...days.map((each) => new Option(each.label, String(each.from)))]);
    this.#dayChoice.value = days.some((each) => String(each.from) === chosen) ? chosen : "";
    this.#dayChoice.hidden = days.length === 0;
  }

  /**
   * Returns the streams that match the title, if one is sought, and those found on the chosen day.
   * @param {Stream[]} streams
   */
  search(streams) {
    const sought = folded(this.#text.value.trim());
    const titles = sought ? [...new Set(streams.map(({ title }) => title))] : [];
    // A whole title finds only itself, though it may be a part of others.
    const whole = titles.filter((title) => folded(title) === sought);
    const wanted = new Set(whole.length > 0 ? whole : titles.filter((title) => folded(title).includes(sought)));
    const matches = sought ? streams.filter(({ title }) => wanted.has(title)) : undefined;

    const { from, to } = this.#chosenDay() ?? { from: -Infinity, to: Infinity };
    const found = (matches ?? streams).filter(({ start, end }) => end > from && start < to);
    write(partOf(this.#root, "found"), found.length === streams.length ? "" : `${number(found.length)} of ${counted(streams.length, "stream")}`);
    return { found, matches: matches && new Set(matches) };
  }

  #chosenDay() {
    return this.#days.find(({ from }) => String(from) === this.#dayChoice.value);
  }
}

/**
 * Drops case and accents, so that "amelie" finds "Amélie".
 * @param {string} text
 */
const folded = (text) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();
