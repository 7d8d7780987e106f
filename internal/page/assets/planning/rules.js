// The editors of the line-up, the pins and the outages.

/** @import { Preview } from "../../types.js" */

import { control, offer, part } from "../dom.js";
import { ListEditor, mostEdited } from "./list_editor.js";

const mostSuggestions = 1000;
const channels = control("channels", HTMLInputElement);

/** @type {Preview | undefined} New entries begin with its first title and times, which show how to write them. */
let known;

/** @param {string | number | undefined} time */
const local = (time) => (typeof time === "string" ? time.slice(0, "2027-03-05T20:00:00".length) : time);

const channelColumn = { key: "channel", label: "Channel", suggestions: "channel-ids" };
const timeColumn = { numeric: true, wide: true, placeholder: "e.g. 2027-03-05T20:00:00" };

const editors = [
  new ListEditor(control("lineup", HTMLInputElement), {
    noun: "channel",
    columns: [
      { key: "id", label: "Id" },
      { key: "name", label: "Name", placeholder: "its id" },
      { key: "url", label: "Address, for the playlist", placeholder: "e.g. udp://@239.0.0.1:1234", wide: true },
    ],
    grow(entries) {
      // The first press names all the channels that there are.
      const count = entries.length === 0 ? Math.min(channels.valueAsNumber || 1, mostEdited) : 1;
      const ids = Array.from({ length: entries.length + count }, (_, i) => `ch${i + 1}`);
      return ids.filter((id) => !entries.some((entry) => entry.id === id)).slice(-count).map((id) => ({ id }));
    },
    onChange(entries) {
      if (entries.length > 0) channels.valueAsNumber = entries.length;
      offer(part("channel-ids"), entries.map(({ id = "" }) => new Option(String(id))));
    },
  }),
  new ListEditor(control("pinned", HTMLInputElement), {
    noun: "pin",
    columns: [
      { key: "title", label: "Title", suggestions: "title-ids" },
      { ...channelColumn, placeholder: "any" },
      { ...timeColumn, key: "start", label: "Start" },
    ],
    grow: () => [{ title: known?.titles[0]?.id, start: local(known?.first) }],
  }),
  new ListEditor(control("outages", HTMLInputElement), {
    noun: "outage",
    columns: [
      channelColumn,
      { key: "channels", label: "Or how many", numeric: true },
      { ...timeColumn, key: "from", label: "From" },
      { ...timeColumn, key: "to", label: "To" },
    ],
    grow: () => [{ channel: 1, from: local(known?.first), to: local(known?.last) }],
  }),
];

/** Shows the lists that the settings now hold. */
export function loadRules() {
  for (const editor of editors) editor.load();
}

/** @param {Preview} preview */
export function suggestFrom(preview) {
  known = preview;
  offer(part("title-ids"), preview.titles.slice(0, mostSuggestions).flatMap(({ id, name }) => (id ? [new Option(name ?? id, id)] : [])));
}
