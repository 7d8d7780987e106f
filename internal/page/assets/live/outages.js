// Takes a channel down, after showing what that would break, and brings it back.

/** @import { Desk, OutageEffect } from "../../types.js" */
/** @import { Terms } from "./terms.js" */

import { explain } from "../api.js";
import { confirmed } from "../confirm.js";
import { control, html, offer, part } from "../dom.js";
import { counted } from "../format.js";
import { Table } from "../table.js";
import { instantText, minute } from "../time.js";
import { scheduleTime } from "./clock.js";

const form = control("outage-form", HTMLFormElement);
const channelChoice = control("outage-channel", HTMLSelectElement);
const fromInput = control("outage-from", HTMLInputElement);
const minutesInput = control("outage-minutes", HTMLInputElement);
const answer = part("outage-answer");
const table = new Table(part("live-outages"), "Outages");

/** @type {Terms | undefined} */
let offered;

export function resetOutages() {
  form.reset();
  say("", "");
}

/** @param {Desk} desk */
export function showOutages(desk) {
  const { calls, schedule, terms, refresh } = desk;
  if (offered !== terms) offer(channelChoice, terms.channels.map((name, i) => new Option(name, String(i + 1))));
  offered = terms;
  form.onsubmit = (event) => {
    event.preventDefault();
    say("", "");
    takeDown(desk).catch(showFault).finally(refresh);
  };
  table.show(["Down", "From", "To", ""], schedule.outages, ({ id = "", channel, from, to }) => {
    const name = terms.channel(channel);
    const end = () => calls.endOutage(id).then(() => say("accepted", `The outage of ${name} is over.`), showFault).finally(refresh);
    return { key: id, cells: [name, terms.shortTime(from), terms.time(to), { label: "End", name: `End the outage of ${name}`, act: end }] };
  });
}

/** @param {Desk} desk */
async function takeDown({ calls, terms, signal }) {
  const from = fromInput.value ? terms.axis.read(`${fromInput.value}:00`) : undefined;
  const to = Math.floor(Math.max(from ?? -Infinity, scheduleTime())) + minutesInput.valueAsNumber * minute;
  const outage = { channel: Number(channelChoice.value), from: from === undefined ? undefined : instantText(from), to: instantText(to) };
  const name = terms.channel(outage.channel);

  const foreseen = await calls.addOutage(outage, { dryRun: true });
  if (signal.aborted) return;
  const period = `From ${terms.time(foreseen.from)} to ${terms.time(foreseen.to)}.`;
  const consequences = [html("p", "", period), html("strong", "", summaryOf(foreseen, "would break")), victimsOf(foreseen, terms)];
  if (!(await confirmed(`Take ${name} down?`, "Take it down", ...consequences))) return;
  // The schedule may have moved on meanwhile, so the user is told what really happened.
  const effect = await calls.addOutage(outage);
  say(effect.late.length + effect.interrupted.length > 0 ? "refused" : "accepted", `${name} is down. ${summaryOf(effect, "broke")}`);
}

/**
 * @param {OutageEffect} effect
 * @param {string} verb
 */
function summaryOf({ late, interrupted, moved, cut }, verb) {
  const broken = late.length + interrupted.length;
  const detail = broken > 0 ? `${counted(broken, "promise")}: ${interrupted.length} cut off, and ${late.length} late` : "no promise";
  const pins = cut.filter((stream) => stream.pinned);
  const moves = moved.length > 0 ? ` It moves ${counted(moved.length, "stream")}.` : "";
  const cuts = pins.length > 0 ? ` It cuts ${counted(pins.length, "pinned stream")}.` : "";
  return `This ${verb} ${detail}.${moves}${cuts}`;
}

/**
 * @param {OutageEffect} effect
 * @param {Terms} terms
 */
function victimsOf({ late, interrupted }, { title, shortTime }) {
  const container = html("div", "");
  const victims = [
    ...interrupted.map((booking) => ({ booking, fate: "Cut off" })),
    ...late.map((booking) => ({ booking, fate: `Starts at ${shortTime(booking.start)}` })),
  ];
  new Table(container, "Broken promises").show(["Booking", "Title", "Promised by", "Then"], victims, ({ booking, fate }) => ({
    key: booking.id,
    cells: [booking.id, title(booking.title), shortTime(booking.latest), fate],
  }));
  return container;
}

/** @param {unknown} error */
const showFault = (error) => say("refused", explain(error));

/**
 * @param {"" | "accepted" | "refused"} kind
 * @param {string} text
 */
function say(kind, text) {
  answer.className = `answer ${kind}`;
  answer.textContent = text;
}
