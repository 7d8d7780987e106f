// The two kinds of time: instants, shown in a plan's own zone, and plain numbers.

/** @import { Axis, Tick } from "../types.js" */

import { number, span } from "./format.js";
import { scaleLinear, scaleUtc, utcFormat } from "./vendor/d3.js";

export const minute = 60;
export const hour = 3600;
export const day = 86400;

/** Seconds in each of the contract's units. */
export const secondsPer = { seconds: 1, minutes: minute, hours: hour };

const exact = new Intl.NumberFormat("en", { maximumFractionDigits: 6 }).format;

/** @type {Axis} */
export const numberAxis = {
  zone: undefined,
  read: Number,
  text: exact,
  shortText: exact,
  rangeText: (from, to) => `${exact(from)} – ${exact(to)}`,
  lengthText: number,
  ticks: (from, to, count) => scaleLinear().domain([from, to]).ticks(count).map((at) => ({ at, label: exact(at) })),
  days: () => [],
};

/** @param {string} pattern */
function wallFormat(pattern) {
  const format = utcFormat(pattern);
  return (/** @type {number} */ wall) => format(new Date(Math.round(wall * 1000)));
}

const dayText = wallFormat("%a %-d %b");
const midnightText = wallFormat("%Y-%m-%dT00:00");
const minuteText = wallFormat("%H:%M");
const secondText = wallFormat("%H:%M:%S");
const clockText = (/** @type {number} */ wall) => (wall % minute === 0 ? minuteText(wall) : secondText(wall));

/**
 * Instants as Unix seconds. D3 knows only UTC and the browser's zone, so it is given wall
 * times: instants moved by the zone's offset, which read in UTC as the zone's clocks do.
 * @implements {Axis}
 */
export class ZoneAxis {
  /** @type {Map<number, number>} Asking Intl is slow, and offsets change only on the quarter hour. */
  #offsetByQuarter = new Map();
  #offsetFormat;

  /** @param {string} [zone] one that the browser does not know is shown as UTC, and named so */
  constructor(zone = "UTC") {
    this.zone = isKnown(zone) ? zone : "UTC";
    this.#offsetFormat = new Intl.DateTimeFormat("en", { timeZone: this.zone, timeZoneName: "longOffset" });
  }

  /** @param {string | number} time in RFC 3339, or with no offset for a time in this zone */
  read(time) {
    const isLocal = !/(z|[+-]\d\d:?\d\d)$/i.test(String(time));
    return isLocal ? this.#instant(Date.parse(`${time}Z`) / 1000) : Date.parse(String(time)) / 1000;
  }

  /** @param {number} at */
  text = (at) => `${dayText(this.#wall(at))} ${this.shortText(at)}`;

  /** @param {number} at */
  shortText = (at) => clockText(this.#wall(at));

  /**
   * Writes the start of a time's day as a datetime-local input does.
   * @param {number} at
   */
  midnightText = (at) => midnightText(this.#wall(at));

  lengthText = span;

  /**
   * @param {number} from
   * @param {number} to
   */
  rangeText(from, to) {
    const sameDay = Math.floor(this.#wall(from) / day) === Math.floor(this.#wall(to) / day);
    return `${this.text(from)} – ${sameDay ? this.shortText(to) : this.text(to)}`;
  }

  /**
   * Returns round local times. An hour that the clocks repeat has its ticks twice.
   * @param {number} from
   * @param {number} to
   * @param {number} count
   * @returns {Tick[]}
   */
  ticks(from, to, count) {
    const offsets = new Set([from, (from + to) / 2, to].map((at) => this.#offset(at)));
    const ticks = [...offsets].flatMap((offset) =>
      scaleUtc()
        .domain([(from + offset) * 1000, (to + offset) * 1000])
        .ticks(count)
        .map((date) => date.getTime() / 1000)
        .filter((wall) => this.#offset(wall - offset) === offset)
        .map((wall) => ({ at: wall - offset, label: wall % day === 0 ? dayText(wall) : clockText(wall), major: wall % day === 0 })),
    );
    return ticks.sort((a, b) => a.at - b.at);
  }

  /**
   * Returns the local days that a range touches, or none if they are too many to choose from.
   * @param {number} from
   * @param {number} to
   */
  days(from, to) {
    const mostDays = 400;
    const first = Math.floor(this.#wall(from) / day);
    const count = Math.ceil(this.#wall(to) / day) - first;
    return Array.from({ length: count > mostDays ? 0 : count }, (_, i) => {
      const midnight = (first + i) * day;
      return { from: this.#instant(midnight), to: this.#instant(midnight + day), label: dayText(midnight) };
    });
  }

  /** @param {number} at */
  #wall = (at) => at + this.#offset(at);

  /** @param {number} wall */
  #instant = (wall) => wall - this.#offset(wall - this.#offset(wall));

  /** @param {number} at */
  #offset(at) {
    const quarter = Math.floor(at / (15 * minute));
    let offset = this.#offsetByQuarter.get(quarter);
    if (offset === undefined) {
      const [, sign, hours = 0, minutes = 0] = this.#offsetFormat.format(at * 1000).match(/GMT([+−-])(\d+):(\d+)/) ?? [];
      offset = (sign === "+" ? 1 : -1) * (Number(hours) * hour + Number(minutes) * minute);
      this.#offsetByQuarter.set(quarter, offset);
    }
    return offset;
  }
}

/** @param {string} timeZone */
function isKnown(timeZone) {
  try {
    new Intl.DateTimeFormat("en", { timeZone });
    return true;
  } catch {
    return false;
  }
}

/**
 * Writes an instant for the service.
 * @param {number} at
 */
export const instantText = (at) => new Date(Math.round(at * 1000)).toISOString();
