// Puts a schedule's ids and times into the user's terms.

/** @import { ScheduleSettings } from "../../types.js" */

import { channelNames } from "../format.js";
import { ZoneAxis } from "../time.js";

export class Terms {
  #indexById;

  /** @param {ScheduleSettings} settings */
  constructor({ titles, lineup = [], channels = 1, timezone }) {
    this.axis = new ZoneAxis(timezone);
    this.channels = channelNames(lineup, channels);
    this.titles = titles.map(({ id, name = id }) => ({ id, name }));
    this.#indexById = new Map(titles.map(({ id }, index) => [id, index]));
  }

  /** @param {string} id */
  colour = (id) => this.#indexById.get(id) ?? this.titles.length;

  /** @param {string} id which the settings may no longer list */
  title = (id) => this.titles[this.colour(id)]?.name ?? id;

  /** @param {number} number */
  channel = (number) => this.channels[number - 1] ?? `Channel ${number}`;

  /** @param {string} instant */
  time = (instant) => this.axis.text(Math.floor(this.axis.read(instant)));

  /** @param {string} instant */
  shortTime = (instant) => this.axis.shortText(Math.floor(this.axis.read(instant)));
}
