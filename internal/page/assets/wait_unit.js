// What the waits of a multicast result are counted in.

/** @import { Answer } from "../types.js" */

import { number, span } from "./format.js";

/** @type {Record<string, number>} */
const secondsPer = { seconds: 1, minutes: 60, hours: 3600 };

/**
 * Returns the seconds in one unit of wait, or undefined if the times are plain numbers.
 * @param {Extract<Answer, {problem: "multicast"}>["result"]} result
 */
export const waitUnit = ({ unit }) => (unit ? secondsPer[unit] : undefined);

/**
 * @param {number} wait
 * @param {number | undefined} unit
 */
export const waitText = (wait, unit) => (unit ? span(wait * unit) : number(wait));
