// Lists a schedule's bookings, and cancels them.

/** @import { Booking, Desk, Listing, Row } from "../../types.js" */

import { Refusal } from "../api.js";
import { confirmed } from "../confirm.js";
import { control, part, write } from "../dom.js";
import { number } from "../format.js";
import { Table } from "../table.js";

/** The most that the service gives at once. */
const limit = 1000;
const headers = ["Booking", "Title", "Ready", "Starts", "Wait", "Promised by", "State", ""];

const form = control("bookings-form", HTMLFormElement);
const stateChoice = control("booking-state", HTMLSelectElement);
const soughtInput = control("booking-sought", HTMLInputElement);
const table = new Table(part("bookings"), "Bookings", "None to show.");

/** The id of the one booking to show, if the user has asked for one. */
let sought = "";
/** Whether the service has said that there is none such, so that it need not be asked at each reading. */
let unknown = false;

export function resetBookings() {
  form.reset();
  sought = "";
  table.show(headers, [], (row) => row);
}

/** @param {Desk} desk */
export async function showBookings(desk) {
  const search = (/** @type {Event} */ event) => {
    event.preventDefault();
    [sought, unknown] = [soughtInput.value.trim(), false];
    table.rewind();
    desk.refresh();
  };
  form.onsubmit = stateChoice.onchange = search;
  soughtInput.oninput = (event) => soughtInput.value === "" && search(event);

  const { bookings, next_cursor } = sought ? await lookUp(desk) : await desk.calls.bookings({ state: stateChoice.value, limit: String(limit) });
  table.show(headers, bookings, (booking) => rowOf(desk, booking));
  write(part("bookings-note"), noteOn(next_cursor));
}

/**
 * @param {Desk} desk
 * @returns {Promise<{bookings: Booking[], next_cursor?: string}>}
 */
async function lookUp({ calls }) {
  try {
    return { bookings: unknown ? [] : [await calls.booking(sought)] };
  } catch (error) {
    if (!(error instanceof Refusal) || error.passing) throw error;
    unknown = true;
    return { bookings: [] };
  }
}

/**
 * @param {Desk} desk
 * @param {string} stream
 * @returns {Promise<Listing>}
 */
export async function bookingsOfStream(desk, stream) {
  const { bookings, next_cursor } = await desk.calls.bookings({ stream, limit: String(limit) });
  return { headers, rows: bookings.map((booking) => rowOf(desk, booking)), note: noteOn(next_cursor) };
}

/** @param {string | undefined} cursor */
const noteOn = (cursor) => (cursor ? `These are the oldest ${number(limit)}. Find any other by its id.` : "");

/**
 * @param {Desk} desk
 * @param {Booking} booking
 * @returns {Row}
 */
function rowOf(desk, booking) {
  const { axis, title, shortTime, time } = desk.terms;
  const { id, at, start, latest, state, firm, late } = booking;
  const isOpen = state === "planned" || (state === "fixed" && axis.read(start) >= axis.read(desk.schedule.now));
  const cancel = { label: "Cancel", name: `Cancel ${id}`, act: () => void askToCancel(desk, booking) };
  const wait = axis.lengthText(Math.round(axis.read(start) - axis.read(at)));
  const marks = [state, firm && "firm", late && "late"].filter(Boolean).join(", ");
  return { key: id, cells: [id, title(booking.title), shortTime(at), time(start), wait, shortTime(latest), marks, isOpen ? cancel : ""] };
}

/**
 * @param {Desk} desk
 * @param {Booking} booking
 */
async function askToCancel({ calls, terms, refresh, report }, { id, title, start }) {
  const effect = `It is for ${terms.title(title)} at ${terms.time(start)}. The stream goes too, unless it is fixed, pinned or still wanted.`;
  if (!(await confirmed(`Cancel the booking ${id}?`, "Cancel the booking", effect))) return;
  await calls.cancel(id).then(() => report(undefined), report);
  refresh();
}
