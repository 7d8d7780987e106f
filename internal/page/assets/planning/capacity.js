// Asks how many channels a multicast request needs, and draws the curve.

/** @import { Capacity, Preview, Submission } from "../../types.js" */
/** @import { Series } from "./chart.js" */
/** @typedef {{submission: Submission, unit: number | undefined, named: number}} Subject named is the length of the line-up */
/** @typedef {{measure: "mean" | "max", target: number}} Question the target is NaN if there is none */

import { messageOf, post } from "../api.js";
import { chartIn } from "./chart.js";
import { button, control, html, part } from "../dom.js";
import { counted, percent, sentence } from "../format.js";
import { solveWith } from "./settings.js";
import { waitText, waitUnit } from "./wait_unit.js";

const form = control("capacity-form", HTMLFormElement);
const measureChoice = control("measure", HTMLSelectElement);
const targetInput = control("target", HTMLInputElement);
const minInput = control("min-channels", HTMLInputElement);
const maxInput = control("max-channels", HTMLInputElement);
const finding = part("fewest");
const plot = chartIn(part("curve-chart"));

/** @type {Subject | undefined} */
let subject;
let asking = new AbortController();

form.addEventListener("submit", (event) => {
  event.preventDefault();
  if (subject) void compare(subject);
});

export function hideCapacity() {
  part("capacity").hidden = true;
}

/**
 * Offers the comparison. A curve stays for as long as only the channels change.
 * @param {Submission} submission
 * @param {Preview} preview
 */
export function offerCapacity(submission, preview) {
  const [unit, named] = [waitUnit(preview), preview.lineup.length];
  if (subject?.submission.source !== submission.source || rulesOf(subject.submission) !== rulesOf(submission)) {
    const channels = Number(submission.settings.channels ?? named);
    minInput.valueAsNumber = Math.max(1, channels - 3);
    maxInput.valueAsNumber = minInput.valueAsNumber + 7;
    clearCurve("");
  }
  subject = { submission, unit, named };
  part("target-label").textContent = unit ? "within (minutes)" : "within";
  part("capacity").hidden = false;
}

/** @param {Submission} submission */
const rulesOf = ({ settings }) => JSON.stringify({ ...settings, channels: undefined });

/** @param {string} message */
function clearCurve(message) {
  asking.abort();
  asking = new AbortController();
  part("curve").hidden = true;
  finding.className = "hint";
  finding.textContent = message;
}

/** @param {Subject} subject */
async function compare({ submission, unit }) {
  /** @type {Question} */
  const question = { measure: measureChoice.value === "max" ? "max" : "mean", target: targetInput.valueAsNumber };
  const query = new URLSearchParams(submission.query);
  query.set("min_channels", minInput.value);
  query.set("max_channels", maxInput.value);
  if (targetInput.value) query.set(`target_${question.measure}_wait`, `${question.target}${unit ? "m" : ""}`);

  clearCurve("Solving for each number of channels…");
  const { signal } = asking;
  try {
    const reply = await post({ ...submission, query }, { suffix: "/capacity", signal });
    showCapacity(await reply.json(), question, unit);
  } catch (error) {
    if (signal.aborted) return;
    finding.className = "fault";
    finding.textContent = sentence(messageOf(error));
  }
}

/**
 * @param {Capacity} capacity
 * @param {Question} question
 * @param {Subject["unit"]} unit
 */
function showCapacity({ curve, fewest }, { measure, target }, unit) {
  finding.className = "";
  finding.replaceChildren();
  if (fewest) {
    const verdict = fewest.channels === null ? "No number of channels" : counted(fewest.channels, "channel");
    finding.append(html("strong", "", `${verdict}, ${fewest.proved ? "proved" : "not proved"}. `), sentence(fewest.detail));
  }
  part("curve-rows").replaceChildren(...curve.map((point) => rowOf(point, unit, point.channels === fewest?.channels)));
  part("curve").hidden = false;

  const points = curve.flatMap(({ channels, waits }) => (waits ? [{ x: channels, y: waits[measure] * (unit ? unit / 60 : 1) }] : []));
  /** @type {Series[]} */
  const series = [{ points, className: "first", shape: "dots" }];
  let yLabel = `${measure === "max" ? "longest" : "mean"} wait${unit ? " in minutes" : ""}`;
  if (!Number.isNaN(target)) {
    series.unshift({ points: curve.map(({ channels }) => ({ x: channels, y: target })), className: "second dashed", shape: "line" });
    yLabel += ", and the target";
  }
  plot(points.length > 0 ? { series, xLabel: "channels", yLabel, wholeX: true, fromZero: true } : undefined);
}

/**
 * @param {Capacity["curve"][number]} point
 * @param {Subject["unit"]} unit
 * @param {boolean} isFewest
 */
function rowOf({ channels, status, gap = 0, waits }, unit, isFewest) {
  const choose = button(String(channels), () => solveWith("channels", String(channels)));
  choose.title = choose.ariaLabel = `Solve with ${counted(channels, "channel")}`;
  const quality = { optimal: "best", feasible: `within ${percent(gap)}`, infeasible: "impossible", unknown: "none found" }[status];
  // A line-up says how many channels there are, so a count cannot.
  const cells = [subject?.named ? String(channels) : choose, ...[waits?.mean, waits?.max].map((wait) => (wait === undefined ? "–" : waitText(wait, unit))), quality];
  return html("tr", isFewest ? "fewest" : "", ...cells.map((cell) => html("td", "", cell)));
}
