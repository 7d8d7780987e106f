// What the waits of a multicast result are counted in.

import { number, span } from "../format.js";
import { secondsPer } from "../time.js";

/**
 * Returns the seconds in one unit of wait, or undefined if the times are plain numbers.
 * @param {{unit?: keyof typeof secondsPer}} result
 */
export const waitUnit = ({ unit }) => (unit ? secondsPer[unit] : undefined);

/**
 * @param {number} wait
 * @param {number | undefined} unit
 */
export const waitText = (wait, unit) => (unit ? span(wait * unit) : number(wait));
