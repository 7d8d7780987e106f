// The request as a command for a POSIX shell.

/** @import { Submission } from "../../types.js" */

import { bodyType, urlOf } from "../api.js";
import { copyText } from "../clipboard.js";
import { part } from "../dom.js";
import { apiKey } from "../key.js";

const command = part("curl");
const copied = part("copied");

part("copy").addEventListener("click", async () => (copied.textContent = await copyText(command)));

/** @param {string | URL} word */
const quoted = (word) => `'${String(word).replaceAll("'", "'\\''")}'`;

/** @param {Submission} submission */
export function showCurl({ problem, source, query }) {
  const lines = [
    ...(source.url ? [`curl -sS ${quoted(source.url)} |`] : []),
    `curl -sS ${quoted(urlOf(`v1/${problem}`, query))} \\`,
    ...(apiKey() ? ['  -H "Authorization: Bearer $SCHEDD_API_KEY" \\'] : []),
    `  -H ${quoted(`Content-Type: ${bodyType}`)} --data-binary ${source.url ? "@-" : quoted(`@./${source.name}`)}`,
  ];
  command.textContent = lines.join("\n");
  copied.textContent = "";
  part("command").hidden = false;
}
