// Keeps up with a schedule. Its events only say when to read it again: they do not carry the
// estimates that move, and a refusal has none. So the view is right even if one is missed.

/** @import { Schedule, ScheduleEvent, ScheduleStream } from "../../types.js" */
/** @import { ScheduleCalls } from "./calls.js" */
/**
 * @typedef {object} Watcher
 * @property {(schedule: Schedule, streams: ScheduleStream[], from: string) => Promise<void>} onState with the streams that start from a time
 * @property {(event: ScheduleEvent) => void} onEvent
 * @property {(error: unknown) => void} onTrouble that may pass; the next state says that it has
 */

import { isPassing, pause, Refusal } from "../api.js";
import { eventsOf } from "../sse.js";
import { day, instantText } from "../time.js";

/** In milliseconds: the longest and the shortest time between two readings, and the wait to connect again. */
const [pollEvery, shortestRest, retryDelay] = [5000, 100, 1000];
/** How many earlier events to begin with. */
const backlog = 50;

export class Watch {
  #calls;
  #signal;
  #watcher;
  /** How many seconds back the streams reach. */
  #history = day;
  #stale = false;
  #wake = () => {};
  #lastSeq = 0;

  /**
   * @param {ScheduleCalls} calls
   * @param {AbortSignal} signal
   * @param {Watcher} watcher
   */
  constructor(calls, signal, watcher) {
    this.#calls = calls;
    this.#signal = signal;
    this.#watcher = watcher;
  }

  /** Asks for a reading soon. */
  refresh() {
    this.#stale = true;
    this.#wake();
  }

  /** @param {number} seconds */
  lookBack(seconds) {
    this.#history = seconds;
    this.refresh();
  }

  /** Goes on until the signal ends it, or fails with an error that will not pass. */
  async run() {
    let following = false;
    while (!this.#signal.aborted) {
      const began = performance.now();
      try {
        await this.#read();
        if (!following) void this.#follow();
        following = true;
      } catch (error) {
        if (!isPassing(error)) throw error;
        this.#watcher.onTrouble(error);
      }
      // A large schedule that changes all the time must not keep the page or the service busy.
      await pause(Math.min(Math.max(performance.now() - began, shortestRest), pollEvery));
      if (!this.#stale) await Promise.race([pause(pollEvery), new Promise((wake) => (this.#wake = () => wake(undefined)))]);
      if (document.hidden) await new Promise((shown) => document.addEventListener("visibilitychange", shown, { once: true }));
    }
  }

  async #read() {
    this.#stale = false;
    const schedule = await this.#calls.get();
    const from = instantText(Date.parse(schedule.now) / 1000 - this.#history);
    const { streams } = await this.#calls.streams(from);
    this.#signal.throwIfAborted();
    this.#lastSeq = schedule.statistics.last_seq;
    await this.#watcher.onState(schedule, streams, from);
  }

  async #follow() {
    for (let seq = Math.max(this.#lastSeq - backlog, 0); !this.#signal.aborted; await pause(retryDelay)) {
      try {
        /** @type {AsyncGenerator<ScheduleEvent>} */
        const events = eventsOf(await this.#calls.follow(seq));
        for await (const event of events) {
          if (this.#signal.aborted) return;
          seq = event.seq;
          this.#watcher.onEvent(event);
          this.refresh();
        }
      } catch (error) {
        const expired = error instanceof Refusal && error.status === 410;
        if (expired) seq = this.#lastSeq;
      }
      // The reading finds out what is wrong, and tells the user.
      this.refresh();
    }
  }
}
