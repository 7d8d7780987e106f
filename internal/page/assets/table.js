// A table whose rows change in place, so that a button keeps the focus while its data is refreshed.

/** @import { Row } from "../types.js" */

import { button, html, write } from "./dom.js";
import { number } from "./format.js";

const pageSize = 50;

/** Shows rows a page at a time. */
export class Table {
  #head = html("tr", "");
  #body = html("tbody", "");
  #scroller = html("div", "scroll", html("table", "", html("thead", "", this.#head), this.#body));
  #note = html("span", "hint");
  #previous = button("Previous", () => this.#turn(-1));
  #next = button("Next", () => this.#turn(1));
  /** @type {Map<string, HTMLTableRowElement>} */
  #rowByKey = new Map();
  #page = 0;
  #count = 0;
  /** @type {(index: number) => Row | undefined} */
  #rowAt = () => undefined;
  #empty;

  /**
   * @param {Element} container
   * @param {string} label
   * @param {string} [empty] what to say in place of no rows
   */
  constructor(container, label, empty = "") {
    this.#empty = empty;
    Object.assign(this.#scroller, { tabIndex: 0, role: "group", ariaLabel: label });
    container.classList.add("table");
    container.replaceChildren(this.#scroller, html("div", "row", this.#previous, this.#next, this.#note));
  }

  /**
   * Only the items of the page in view are turned into rows.
   * @template T
   * @param {string[]} headers
   * @param {T[]} items
   * @param {(item: T) => Row} rowOf
   */
  show(headers, items, rowOf) {
    this.#head.replaceChildren(...headers.map((header) => html("th", "", header)));
    this.#count = items.length;
    this.#rowAt = (index) => (items[index] === undefined ? undefined : rowOf(items[index]));
    this.#render();
  }

  /** Makes the next rows begin at their first page. */
  rewind() {
    this.#page = 0;
    this.#scroller.scrollTop = 0;
  }

  /** @param {number} pages */
  #turn(pages) {
    this.#page += pages;
    this.#scroller.scrollTop = 0;
    this.#render();
  }

  #render() {
    const hadFocus = this.#scroller.parentElement?.contains(document.activeElement);
    const lastPage = Math.max(0, Math.ceil(this.#count / pageSize) - 1);
    this.#page = Math.min(this.#page, lastPage);
    const first = this.#page * pageSize;
    const rows = Array.from({ length: pageSize }, (_, i) => this.#rowAt(first + i) ?? []).flat();
    this.#place(rows);

    this.#scroller.hidden = rows.length === 0;
    this.#previous.hidden = this.#next.hidden = lastPage === 0;
    this.#previous.disabled = this.#page === 0;
    this.#next.disabled = this.#page === lastPage;
    const range = `${number(first + 1)} to ${number(first + rows.length)} of ${number(this.#count)}`;
    this.#note.textContent = rows.length === 0 ? this.#empty : lastPage > 0 ? range : "";
    const lostFocus = document.activeElement === document.body || document.activeElement?.matches(":disabled");
    if (hadFocus && lostFocus) this.#scroller.focus({ preventScroll: true });
  }

  /** @param {Row[]} rows */
  #place(rows) {
    const old = this.#rowByKey;
    this.#rowByKey = new Map(rows.map((row) => [row.key, fill(old.get(row.key) ?? html("tr", ""), row)]));
    for (const [key, element] of old) {
      if (!this.#rowByKey.has(key)) element.remove();
    }
    [...this.#rowByKey.values()].forEach((element, i) => {
      const occupant = this.#body.children[i] ?? null;
      if (occupant !== element) this.#body.insertBefore(element, occupant);
    });
  }
}

/**
 * @param {HTMLTableRowElement} element
 * @param {Row} row
 */
function fill(element, { cells }) {
  while (element.cells.length > cells.length) element.deleteCell(-1);
  cells.forEach((content, i) => {
    const cell = element.cells[i] ?? element.insertCell();
    if (typeof content === "string") return write(cell, content);
    const control = cell.querySelector("button") ?? html("button", "");
    if (!control.parentNode) cell.replaceChildren(control);
    write(control, content.label);
    control.ariaLabel = content.name ?? null;
    control.onclick = content.act;
  });
  return element;
}
