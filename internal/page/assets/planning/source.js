// Reads a file or an example, as far as the page needs to: the service does the parsing.

/** @import { ProblemName, Source } from "../../types.js" */

import { call, urlOf } from "../api.js";

/**
 * Copies a file into memory, so that it can be solved again after it changes on disk.
 * @param {string} name
 * @param {Blob} file
 * @returns {Promise<Source>}
 */
export async function readSource(name, file) {
  const content = new Uint8Array(await file.arrayBuffer());
  const isWorkbook = String.fromCharCode(...content.subarray(0, 4)) === "PK\x03\x04";
  const text = isWorkbook ? undefined : decode(content);
  return { name, bytes: new Blob([content]), text, fields: fieldsOf(text ?? "") };
}

/**
 * @param {string} name
 * @returns {Promise<Source>}
 */
export async function readExample(name) {
  const url = urlOf(`assets/examples/${name}`);
  return { ...(await readSource(name, await (await call(url)).blob())), url };
}

/**
 * Tells a source's problem by its field names, and keeps the chosen one if they leave it open.
 * @param {Source} source
 * @param {ProblemName} chosen
 * @returns {ProblemName}
 */
export function guessProblem({ fields, text = "" }, chosen) {
  const head = text.slice(0, 4096).toLowerCase();
  const words = new Set(fields ? Object.keys(fields) : head.split(/\s*[,;\t|"\r\n]\s*/));
  if (words.has("bookings")) return "multicast";
  if (words.has(fields ? "requests" : "page") && !words.has("popularity")) return "pull";
  if (!words.has(fields ? "items" : "popularity")) return chosen;
  return chosen === "carousel" || /\b(max_period|max_service|cost)\b/.test(fields ? text : head) ? "carousel" : "allocation";
}

/** @param {Uint8Array} content */
function decode(content) {
  if (content[0] === 0xff || content[1] === 0) return new TextDecoder("utf-16le").decode(content);
  if (content[0] === 0xfe || content[0] === 0) return new TextDecoder("utf-16be").decode(content);
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(content);
  } catch {
    return new TextDecoder("windows-1252").decode(content);
  }
}

/**
 * @param {string} text
 * @returns {Source["fields"]}
 */
function fieldsOf(text) {
  if (!/^\s*\{/.test(text)) return undefined;
  try {
    return JSON.parse(text);
  } catch {
    return {}; // The service says where it is broken.
  }
}
