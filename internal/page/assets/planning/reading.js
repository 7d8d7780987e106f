// Shows how the service read a file, and asks for the number of channels.

/** @import { Preview, Submission } from "../../types.js" */

import { post } from "../api.js";
import { button, control, html, part, showFigures } from "../dom.js";
import { counted, number } from "../format.js";
import { Table } from "../table.js";
import { suggestFrom } from "./rules.js";
import { solveWith } from "./settings.js";
import { axisOf, nameOf } from "./sheet.js";
import { waitText, waitUnit } from "./wait_unit.js";

/** Settings that change neither how a file is read nor what is suggested. */
const ofTheSearch = ["channels", "time_limit", "gap_limit", "seed"];

const panel = control("reading", HTMLDetailsElement);
const columns = new Table(part("read-columns"), "Columns");
const titles = new Table(part("read-titles"), "Titles");
const otherCount = control("other-count", HTMLInputElement);

/** @type {{submission: Submission, preview: Preview} | undefined} */
let last;

part("count-form").addEventListener("submit", (event) => {
  event.preventDefault();
  solveWith("channels", otherCount.value);
});

/** @param {Submission} submission */
const rulesOf = ({ settings }) => JSON.stringify(Object.entries(settings).filter(([name]) => !ofTheSearch.includes(name)));

/**
 * Returns the preview on show, if it holds for this submission.
 * @param {Submission} submission
 */
export function knownPreview(submission) {
  return last?.submission.source === submission.source && rulesOf(last.submission) === rulesOf(submission) ? last.preview : undefined;
}

/**
 * @param {Submission} submission
 * @param {AbortSignal} signal
 * @returns {Promise<Preview>}
 */
export async function readPreview(submission, signal) {
  /** @type {Preview} */
  const preview = await (await post(submission, { suffix: "/preview", signal })).json();
  signal.throwIfAborted();
  last = { submission, preview };
  showReading(preview);
  suggestFrom(preview);
  return preview;
}

export function hideReading() {
  last = undefined;
  panel.hidden = true;
  hideQuestion();
}

export function hideQuestion() {
  part("question").hidden = true;
  panel.open = false;
}

/** @param {Preview} [preview] of a multicast request, which suggests some counts */
export function askForChannels(preview) {
  const choices = (preview?.estimates ?? []).map(({ channels, wait, suggested }) => {
    const choice = button("", () => solveWith("channels", String(channels)));
    const promise = `Waits of up to ${waitText(wait, preview && waitUnit(preview))}`;
    choice.append(html("strong", "", counted(channels, "channel")), html("span", "", suggested ? `${promise}. Suggested` : promise));
    choice.classList.toggle("primary", suggested);
    return choice;
  });
  part("estimates").replaceChildren(...choices);
  part("estimates").hidden = part("estimates-note").hidden = choices.length === 0;
  otherCount.value = "";
  part("question").hidden = false;
  panel.open = true;
}

/** @param {Preview} preview */
function showReading(preview) {
  const axis = axisOf(preview);
  const unit = waitUnit(preview);
  const { first, last: latest } = preview;
  showFigures(part("read-figures"), [
    ["Bookings", number(preview.bookings)],
    ["Titles", number(preview.titles.length)],
    ["Booked for", first === undefined || latest === undefined ? "–" : axis.rangeText(axis.read(first), axis.read(latest))],
    ["Times", axis.zone ?? "Plain numbers"],
  ]);
  columns.show(["Column", "Read as"], preview.columns, ({ field, header }) => ({ key: field, cells: [header, field] }));
  part("read-columns").hidden = preview.columns.length === 0;
  titles.rewind();
  titles.show(["Title", "Length", "Bookings"], preview.titles.toSorted((a, b) => b.bookings - a.bookings), (title) => ({
    key: title.id ?? "",
    cells: [nameOf(title), waitText(title.duration, unit), number(title.bookings)],
  }));
  panel.hidden = false;
}
