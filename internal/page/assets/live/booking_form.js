// Takes a booking, and passes on the offer that comes with a refusal.

/** @import { Booking, BookingRequest, Desk } from "../../types.js" */
/** @import { Terms } from "./terms.js" */

import { explain, isPassing, Refusal } from "../api.js";
import { button, control, html, offer, part } from "../dom.js";

const form = control("booking-form", HTMLFormElement);
const titleChoice = control("booking-title", HTMLSelectElement);
const atInput = control("booking-at", HTMLInputElement);
const weightInput = control("booking-weight", HTMLInputElement);
const idInput = control("booking-id", HTMLInputElement);
const firmBox = control("booking-firm", HTMLInputElement);
const answer = part("booking-answer");

/** @type {{request: string, key: string} | undefined} A booking with no answer yet. Sending it again must not make two. */
let unanswered;
/** @type {Terms | undefined} */
let offered;

export function resetBookingForm() {
  form.reset();
  unanswered = undefined;
  say("");
}

/** @param {Desk} desk */
export function showBookingForm(desk) {
  if (offered !== desk.terms) offer(titleChoice, desk.terms.titles.map(({ id, name }) => new Option(name, id)));
  offered = desk.terms;
  form.onsubmit = (event) => {
    event.preventDefault();
    void book(desk, {
      id: idInput.value.trim() || undefined,
      title: titleChoice.value,
      at: atInput.value ? `${atInput.value}:00` : undefined,
      weight: weightInput.valueAsNumber,
      firm: firmBox.checked,
    });
  };
}

/**
 * @param {Desk} desk
 * @param {BookingRequest} booking
 */
async function book(desk, booking) {
  const request = JSON.stringify(booking);
  if (unanswered?.request !== request) unanswered = { request, key: crypto.getRandomValues(new Uint32Array(4)).join("-") };
  try {
    const made = await desk.calls.book(booking, booking.id ? {} : { "Idempotency-Key": unanswered.key });
    if (desk.signal.aborted) return;
    unanswered = undefined;
    idInput.value = "";
    say("accepted", html("p", "", acceptance(made, desk.terms)));
  } catch (error) {
    if (desk.signal.aborted) return;
    if (!isPassing(error)) unanswered = undefined;
    const start = error instanceof Refusal ? error.offer : undefined;
    if (start) showOffer(desk, booking, start);
    else say("refused", html("p", "", explain(error)));
  }
  desk.refresh();
}

/**
 * @param {Desk} desk
 * @param {BookingRequest} booking
 * @param {string} start
 */
function showOffer(desk, booking, start) {
  const { title, time, shortTime } = desk.terms;
  const take = button(`Book for ${shortTime(start)}`, () => {
    part("book").focus();
    void book(desk, { ...booking, at: start });
  });
  say("refused", html("p", "", `Refused: there is no room. The earliest that ${title(booking.title)} can be promised is ${time(start)}.`), take);
}

/**
 * @param {Booking} booking
 * @param {Terms} terms
 */
function acceptance({ id, title, state, firm, start, latest, channel }, terms) {
  const booked = `Booked as ${id}. ${terms.title(title)}`;
  if (state === "fixed" && channel) return `${booked} starts at ${terms.time(start)} on ${terms.channel(channel)}.`;
  if (state !== "planned") return `The booking ${id} was made before, and is ${state}.`;
  return firm ? `${booked} starts at ${terms.time(start)}.` : `${booked} is expected at ${terms.time(start)}, and promised by ${terms.shortTime(latest)}.`;
}

/**
 * @param {"" | "accepted" | "refused"} kind
 * @param {Node[]} content
 */
function say(kind, ...content) {
  answer.className = `answer ${kind}`;
  answer.replaceChildren(...content);
}
