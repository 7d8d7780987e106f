// The routes of one live schedule.

/** @import { Booking, BookingRequest, OutageRequest, ScheduleSettings, Schemas } from "../../types.js" */

import { call, urlOf } from "../api.js";

export class ScheduleCalls {
  #signal;

  /**
   * @param {string} id
   * @param {AbortSignal} [signal] ends every read; a change is left to finish
   */
  constructor(id, signal) {
    this.id = id;
    this.#signal = signal;
  }

  /**
   * Fails with 412 if the id is taken.
   * @param {ScheduleSettings} settings
   * @returns {Promise<Schemas["Schedule"]>}
   */
  create = (settings) => this.#send("PUT", "", settings, { "If-None-Match": "*" });

  /** @returns {Promise<Schemas["Schedule"]>} */
  get = () => this.#read("");

  erase = () => call(this.#url(""), { method: "DELETE" });

  /**
   * @param {string} from
   * @returns {Promise<Schemas["ScheduleStreamList"]>}
   */
  streams = (from) => this.#read("/streams", { from });

  /**
   * @param {string} format
   * @param {string} from
   */
  streamsAs = (format, from) => call(this.#url("/streams", { format, from }));

  /**
   * @param {Record<string, string>} filter
   * @returns {Promise<Schemas["ScheduleBookingList"]>}
   */
  bookings = (filter) => this.#read("/bookings", filter);

  /**
   * @param {string} id
   * @returns {Promise<Booking>}
   */
  booking = (id) => this.#read(`/bookings/${encodeURIComponent(id)}`);

  /**
   * @param {BookingRequest} booking
   * @param {Record<string, string>} [headers]
   * @returns {Promise<Booking>}
   */
  book = (booking, headers) => this.#send("POST", "/bookings", booking, headers);

  /** @param {string} id */
  cancel = (id) => call(this.#url(`/bookings/${encodeURIComponent(id)}`), { method: "DELETE" });

  /**
   * @param {OutageRequest} outage
   * @param {{dryRun?: boolean}} [options]
   * @returns {Promise<Schemas["ScheduleOutageEffect"]>}
   */
  addOutage = (outage, { dryRun } = {}) => this.#send("POST", dryRun ? "/outages?dry_run=true" : "/outages", outage);

  /** @param {string} id */
  endOutage = (id) => call(this.#url(`/outages/${encodeURIComponent(id)}`), { method: "DELETE" });

  /**
   * @param {string} format
   * @param {string} token
   */
  feedUrl = (format, token) => this.#url("/streams", { format, token });

  replaceFeedToken = () => call(this.#url("/feed-token"), { method: "POST" });

  /** @param {string} now */
  moveClock = (now) => this.#send("POST", "/clock", { now });

  /**
   * Opens the stream of the events after one.
   * @param {number} seq
   */
  follow = (seq) => call(this.#url("/events", { after: String(seq) }), { headers: { Accept: "text/event-stream" }, signal: this.#signal });

  /**
   * @param {string} suffix
   * @param {Record<string, string>} [query]
   */
  #url(suffix, query) {
    return urlOf(`v1/schedules/${encodeURIComponent(this.id)}${suffix}`, query && new URLSearchParams(query));
  }

  /**
   * @param {string} suffix
   * @param {Record<string, string>} [query]
   */
  async #read(suffix, query) {
    return (await call(this.#url(suffix, query), { signal: this.#signal, cache: "no-cache" })).json();
  }

  /**
   * @param {string} method
   * @param {string} suffix
   * @param {object} body
   * @param {Record<string, string>} [headers]
   */
  async #send(method, suffix, body, headers) {
    return (await call(this.#url(suffix), { method, headers: { "Content-Type": "application/json", ...headers }, body: JSON.stringify(body) })).json();
  }
}
