// Saves what the service sends as a file.

import { html } from "./dom.js";

/** In milliseconds. */
const timeToSave = 60_000;

/**
 * Goes through a blob, as a plain link could not send the key.
 * @param {Response} reply
 * @param {string} name
 */
export async function save(reply, name) {
  const link = html("a", "");
  link.href = URL.createObjectURL(await reply.blob());
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), timeToSave);
}
