// Edits a list of rules, such as the pins, as rows of inputs. The list is kept as JSON in a
// hidden control of the settings, which send it like any other.

/** @typedef {Record<string, unknown>} Entry */
/**
 * @typedef {object} Column
 * @property {string} key
 * @property {string} label
 * @property {string} [placeholder]
 * @property {string} [suggestions] the id of a datalist
 * @property {boolean} [numeric] whether text that is a number is sent as one
 * @property {boolean} [wide]
 */
/**
 * @typedef {object} ListKind
 * @property {string} noun
 * @property {Column[]} columns
 * @property {(entries: Entry[]) => Entry[]} grow returns the entries that Add puts at the end
 * @property {(entries: Entry[]) => void} [onChange]
 */

import { button, html } from "../dom.js";
import { counted } from "../format.js";

/** A longer list is better edited in its file, and would make too long a query. */
export const mostEdited = 40;

export class ListEditor {
  #store;
  #kind;
  #rows = html("div", "stack");
  #count = html("span", "hint");
  #add;
  /** @type {Entry[]} */
  #entries = [];

  /**
   * @param {HTMLInputElement} store in a details element, which the editor fills
   * @param {ListKind} kind
   */
  constructor(store, kind) {
    this.#store = store;
    this.#kind = kind;
    this.#add = button(`Add ${kind.noun}`, () => this.#grow());
    store.after(this.#rows, html("div", "row", this.#add));
    store.closest("details")?.querySelector("summary")?.append(" ", this.#count);
    this.load();
  }

  /** Shows what the control holds. */
  load() {
    const list = JSON.parse(this.#store.value || "[]");
    this.#entries = Array.isArray(list) ? list.map((entry) => ({ ...entry })) : [];
    this.#render();
  }

  #grow() {
    const first = this.#entries.length;
    this.#entries.push(...this.#kind.grow(this.#entries));
    this.#save();
    this.#render();
    this.#rows.children[first]?.querySelector("input")?.focus();
  }

  /** @param {Entry} entry */
  #remove(entry) {
    this.#entries = this.#entries.filter((other) => other !== entry);
    this.#save();
    this.#render();
    this.#add.focus();
  }

  #save() {
    this.#store.value = JSON.stringify(this.#entries);
    this.#kind.onChange?.(this.#entries);
  }

  #render() {
    const { length } = this.#entries;
    const tooMany = html("p", "hint", `The file has ${counted(length, this.#kind.noun)}, which are too many to edit here.`);
    this.#rows.replaceChildren(...(length > mostEdited ? [tooMany] : this.#entries.map((entry, i) => this.#rowOf(entry, i + 1))));
    this.#rows.hidden = length === 0;
    this.#add.hidden = length >= mostEdited;
    this.#count.textContent = length > 0 ? String(length) : "";
  }

  /**
   * @param {Entry} entry
   * @param {number} place
   */
  #rowOf(entry, place) {
    const name = `${this.#kind.noun} ${place}`;
    const remove = button("×", () => this.#remove(entry));
    remove.title = remove.ariaLabel = `Remove ${name}`;
    const row = html("div", "entry", html("div", "fields", ...this.#kind.columns.map((column) => this.#inputOf(entry, column))), remove);
    return Object.assign(row, { role: "group", ariaLabel: name });
  }

  /**
   * @param {Entry} entry
   * @param {Column} column
   */
  #inputOf(entry, { key, label, placeholder = "", suggestions, numeric, wide }) {
    const input = Object.assign(html("input", ""), { value: String(entry[key] ?? ""), placeholder });
    input.dataset.key = key;
    if (suggestions) input.setAttribute("list", suggestions);
    input.addEventListener("input", () => {
      const text = input.value.trim();
      entry[key] = text === "" ? undefined : numeric && Number.isFinite(Number(text)) ? Number(text) : text;
      this.#save();
    });
    return html("label", wide ? "wide" : "", label, input);
  }
}
