// What the waits of a multicast result are counted in.

/** @import { Answer, Submission } from "../types.js" */

import { number, span } from "./format.js";

/** @type {Record<string, number>} */
const secondsPer = { seconds: 1, minutes: 60, hours: 3600 };

/**
 * Returns the seconds in one unit of wait, or undefined if the times are plain numbers.
 * With no plan to tell by, instants show in the words of the conflict or in the duration.
 * @param {Extract<Answer, {problem: "multicast"}>["result"]} result
 * @param {Submission} submission
 */
export function waitUnit({ plan, conflict }, { settings }) {
  const instants = plan
    ? typeof plan.streams[0]?.start === "string"
    : /\d\d:\d\d/.test(conflict?.detail ?? "") || Number.isNaN(Number(settings.duration ?? 0));
  return instants ? secondsPer[settings.unit ?? "seconds"] : undefined;
}

/**
 * @param {number} wait
 * @param {number | undefined} unit
 */
export const waitText = (wait, unit) => (unit ? span(wait * unit) : number(wait));
