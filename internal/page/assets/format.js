// Numbers and sentences as people read them.

const plain = new Intl.NumberFormat("en", { maximumFractionDigits: 2, maximumSignificantDigits: 3, roundingPriority: "morePrecision" });
const share = new Intl.NumberFormat("en", { style: "percent", maximumFractionDigits: 0, maximumSignificantDigits: 2, roundingPriority: "morePrecision" });

/** @param {number} value */
export const number = (value) => plain.format(value);

/** @param {number} value */
export const percent = (value) => share.format(value);

/**
 * @param {number} count
 * @param {string} noun
 */
export const counted = (count, noun) => `${number(count)} ${noun}${count === 1 ? "" : "s"}`;

/**
 * Writes a span of time in its two largest units.
 * @param {number} seconds
 */
export function span(seconds) {
  const whole = Math.round(seconds);
  if (whole < 60) return `${Math.round(seconds * 10) / 10} s`;
  const [count, large, small] = whole < 3600 ? [whole, "min", "s"] : [Math.round(whole / 60), "h", "min"];
  return `${number(Math.floor(count / 60))} ${large}` + (count % 60 ? ` ${count % 60} ${small}` : "");
}

/**
 * Starts a message of the service with a capital, unless its first word is a field's name.
 * @param {string} message
 */
export const sentence = (message) => message.replace(/^[a-z](?=[a-z]* )/, (letter) => letter.toUpperCase());

/**
 * Names the channels of a line-up or, with none, so many numbered ones.
 * @param {{id: string, name?: string}[]} lineup
 * @param {number} count
 */
export function channelNames(lineup, count) {
  return lineup.length > 0 ? lineup.map(({ id, name }) => name ?? id) : Array.from({ length: count }, (_, i) => `Channel ${i + 1}`);
}
