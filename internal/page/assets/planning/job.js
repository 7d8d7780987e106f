// One job, from its submission to its deletion.

/** @import { Job, Submission } from "../../types.js" */

import { call, isPassing, pause, post, urlOf } from "../api.js";
import { eventsOf } from "../sse.js";

const retryDelay = 1000;
/** How many times in a row the service may be out of reach before a job is given up. */
const maxRetries = 60;

export class Run {
  #discarded = new AbortController();
  /** @type {Promise<Job>} */
  #accepted;

  /** @param {Submission} submission */
  constructor(submission) {
    this.submission = submission;
    // This call is never aborted: without the job's id, nothing could delete it.
    this.#accepted = post(submission, { headers: { Prefer: "respond-async" } }).then((reply) => reply.json());
  }

  /**
   * Reports each change of the job, and returns it once it has ended. Every event
   * carries the whole job, so connecting again loses nothing.
   * @param {(job: Job) => void} report
   */
  async follow(report) {
    for (let failures = 0; ; ) {
      try {
        /** @type {AsyncGenerator<Job>} */
        const jobs = eventsOf(await this.#call("/events"));
        for await (const job of jobs) {
          failures = 0;
          report(job);
          if (job.finished_at) return job;
        }
      } catch (error) {
        await this.#accepted; // A refused submission is not tried again.
        if (!isPassing(error) || ++failures > maxRetries) throw error;
      }
      await pause(retryDelay);
    }
  }

  /** @param {string} format */
  result(format) {
    return this.#call(`/result?format=${format}`);
  }

  /** Ends the search; its best plan becomes the result. */
  async stop() {
    await this.#call("/cancel", { method: "POST" });
  }

  /** Aborts every call about the job, and erases it. */
  discard() {
    this.#discarded.abort();
    // A job that cannot be deleted expires.
    this.#call("", { method: "DELETE", keepalive: true, signal: null }).catch(() => {});
  }

  /**
   * @param {string} suffix
   * @param {RequestInit} [init]
   */
  async #call(suffix, init) {
    const { id } = await this.#accepted;
    return call(urlOf(`v1/jobs/${id}${suffix}`), { signal: this.#discarded.signal, ...init });
  }
}
