// The headline figures of a plan.

/** @import { Answer, Outcome, Submission, Waits } from "../../types.js" */
/** @typedef {[label: string, value: string]} Figure */

import { counted, number, percent } from "../format.js";
import { waitText, waitUnit } from "./wait_unit.js";

/** @type {Record<string, string>} */
const baselineNames = { first_come: "first come, first served", periodic: "a fixed interval", fifo: "oldest first", flat: "a flat rotation" };

/** @param {number} value */
const slots = (value) => counted(value, "slot");

/**
 * @param {Answer} answer
 * @param {Submission} submission
 * @returns {Figure[]}
 */
export function figuresOf(answer, submission) {
  return [...ownFigures(answer, submission), ...gain(answer.result, submission.settings.goal === "throughput")];
}

/**
 * @param {Answer} answer
 * @param {Submission} submission
 * @returns {Figure[]}
 */
function ownFigures({ problem, result }, submission) {
  switch (problem) {
    case "multicast": {
      const unit = waitUnit(result);
      return [
        ...spread("wait", result.waits, (wait) => waitText(wait, unit)),
        [`Streams for ${counted(result.assignments?.length ?? 0, "booking")}`, number(result.plan?.streams.length ?? 0)],
        ...(result.declined ? [/** @type {Figure} */ (["Refused", number(result.declined.length)])] : []),
      ];
    }
    case "allocation":
      return [
        ["Expected delay", number(result.objective ?? 0)],
        ["Longest period", number(result.plan?.channels.at(-1)?.period ?? 0)],
        [`Channels for ${counted(result.items?.length ?? 0, "item")}`, number(result.plan?.channels.length ?? 0)],
      ];
    case "pull": {
      const requests = counted(result.assignments?.length ?? 0, "request");
      return [
        ...spread("response", result.responses, slots),
        submission.settings.goal === "throughput"
          ? [`Missed of ${requests}`, number(result.missed?.length ?? 0)]
          : [`Broadcasts for ${requests}`, number(result.plan?.broadcasts.length ?? 0)],
      ];
    }
    case "carousel":
      return [
        ["Mean service", slots(result.mean_service ?? 0)],
        ["Worst service", slots((result.items ?? []).reduce((worst, item) => Math.max(worst, item.worst_service), 0))],
        ["Period", slots(result.plan?.period ?? 0)],
        ["Cost per slot", number(result.cost ?? 0)],
      ];
  }
}

/**
 * @param {string} noun
 * @param {Waits | undefined} waits
 * @param {(wait: number) => string} text
 * @returns {Figure[]}
 */
function spread(noun, waits, text) {
  if (!waits) return [];
  return [
    [`Mean ${noun}`, text(waits.mean)],
    ["95% within", text(waits.p95)],
    [`Longest ${noun}`, text(waits.max)],
  ];
}

/**
 * Compares the objective with the baseline's, as a share of the baseline's.
 * @param {Outcome} outcome
 * @param {boolean} maximises
 * @returns {Figure[]}
 */
function gain({ objective, baseline }, maximises) {
  if (objective === undefined || !baseline?.objective) return [];
  const saved = (maximises ? -1 : 1) * (1 - objective / baseline.objective);
  const verdict = Math.abs(saved) < 1e-9 ? "The same" : `${percent(Math.abs(saved))} ${saved > 0 ? "better" : "worse"}`;
  return [[`Against ${baselineNames[baseline.algorithm] ?? baseline.algorithm}`, verdict]];
}
