// Finds the line of a source that a fault is about.

/** @import { Fault, Source } from "../../types.js" */

const maxShown = 200;

/**
 * @param {Source} source
 * @param {Fault[]} faults
 * @returns {({line: number, text?: string} | undefined)[]} for each fault, its line if that can be told
 */
export function excerptsOf({ text = "", fields }, faults) {
  const lines = text.split(/\r\n|\r|\n/);
  const offsets = fields ? offsetsOf(text, new Set(faults.map((fault) => fault.pointer))) : undefined;
  return faults.map(({ line, pointer, id }) => {
    const offset = pointer ? offsets?.get(pointer) : undefined;
    if (offset !== undefined) return excerptAt(text, offset);
    line ??= id && !fields ? onlyLineWith(lines, id) : undefined;
    return line === undefined ? undefined : { line, text: text ? shorten(lines[line - 1] ?? "") : undefined };
  });
}

/** @param {string} text */
const shorten = (text) => (text.length > maxShown ? `${text.slice(0, maxShown)}…` : text).trim();

/**
 * Quotes the line that holds an offset or, if the line is long, its part from there on.
 * @param {string} text
 * @param {number} offset
 */
function excerptAt(text, offset) {
  const linesBefore = text.slice(0, offset).split("\n");
  const lead = linesBefore.at(-1) ?? "";
  const [rest] = text.slice(offset, offset + maxShown + 1).split("\n");
  return { line: linesBefore.length, text: shorten((lead.length > maxShown / 2 ? "…" : lead) + rest) };
}

/**
 * Returns the line of a table that has a cell, unless several have it.
 * @param {string[]} lines
 * @param {string} cell
 */
function onlyLineWith(lines, cell) {
  /** @param {string} line */
  const holds = (line) => line.includes(cell) && line.split(/\s*[,;\t|"]\s*/).includes(cell);
  const first = lines.findIndex(holds);
  return first >= 0 && first === lines.findLastIndex(holds) ? first + 1 : undefined;
}

/**
 * Returns where in a JSON text the values start that some pointers name.
 * @param {string} text
 * @param {Set<string | undefined>} pointers
 */
function offsetsOf(text, pointers) {
  /** @type {Map<string, number>} */
  const offsets = new Map();
  /** @type {(string | number)[]} The key or index within each open object or list. */
  const path = [];
  for (const { 0: token, 1: quoted, 2: colon, index } of text.matchAll(/"((?:[^"\\]|\\.)*)"(\s*:)?|[{}[\],]|[^\s"{}[\],]+/g)) {
    const step = path.at(-1);
    if (colon) {
      path[path.length - 1] = (quoted ?? "").replaceAll("~", "~0").replaceAll("/", "~1");
    } else if (token === ",") {
      if (typeof step === "number") path[path.length - 1] = step + 1;
    } else if (token === "}" || token === "]") {
      path.pop();
    } else {
      const pointer = `/${path.join("/")}`;
      if (pointers.has(pointer)) offsets.set(pointer, index);
      if (token === "{" || token === "[") path.push(token === "{" ? "" : 0);
    }
  }
  return offsets;
}
