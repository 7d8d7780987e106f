// Saves the streams on show as a file.

/** @import { Desk } from "../../types.js" */

import { explain } from "../api.js";
import { part, write } from "../dom.js";
import { save } from "../save.js";

/** @type {Record<string, string>} */
const endings = { csv: "streams.csv", "csv-bookings": "bookings.csv", xmltv: "xml" };

/**
 * @param {Desk} desk
 * @param {string} from the earliest start on show
 */
export function offerDownloads({ calls }, from) {
  for (const button of part("live-downloads").querySelectorAll("button")) {
    const format = button.dataset.format ?? "csv";
    button.onclick = async () => {
      const saving = calls.streamsAs(format, from).then((reply) => save(reply, `${calls.id}.${endings[format] ?? format}`));
      write(part("feeds-fault"), await saving.then(() => "", explain));
    };
  }
}
