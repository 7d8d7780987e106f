// Calls the service, with the user's key if there is one.

/** @import { ErrorBody, Fault, Submission } from "../types.js" */

import { sentence } from "./format.js";
import { apiKey, askForKey } from "./key.js";

/** The service tells JSON, CSV and workbooks apart by their bytes. */
export const bodyType = "application/octet-stream";

/** A reply other than success. Its status is 0 if there was no reply. */
export class Refusal extends Error {
  /**
   * @param {number} status
   * @param {string} detail
   * @param {Partial<ErrorBody>} [body]
   */
  constructor(status, detail, { errors = [], offer } = {}) {
    super(detail);
    this.status = status;
    /** @type {Fault[]} */
    this.faults = errors;
    /** For a booking with no room, the earliest start that could be promised. */
    this.offer = offer?.start;
  }

  /** Whether the same call may succeed in a moment. */
  get passing() {
    return [0, 429, 502, 503, 504].includes(this.status);
  }
}

/** @param {unknown} error */
export const messageOf = (error) => (error instanceof Error ? error.message : String(error));

/** @param {unknown} error */
export const isPassing = (error) => error instanceof Refusal && error.passing;

/** @param {number} milliseconds */
export const pause = (milliseconds) => new Promise((resume) => setTimeout(resume, milliseconds));

/**
 * Words an error for the user and, if it is for want of a key, asks for one.
 * @param {unknown} error
 */
export function explain(error) {
  if (!(error instanceof Refusal && error.status === 401)) return sentence(messageOf(error));
  askForKey();
  return apiKey() ? "The API key was not accepted" : "This service needs an API key";
}

/**
 * Resolves a route against the page, so that a proxy may add a prefix.
 * @param {string} route
 * @param {URLSearchParams} [query]
 */
export function urlOf(route, query) {
  const url = new URL(route, document.baseURI);
  if (query) url.search = query.toString();
  return url;
}

/**
 * Returns a successful reply, or throws a Refusal.
 * @param {URL} url
 * @param {RequestInit} [init]
 */
export async function call(url, init = {}) {
  const headers = new Headers(init.headers);
  if (apiKey()) headers.set("Authorization", `Bearer ${apiKey()}`);
  const reply = await fetch(url, { ...init, headers }).catch(() => {
    init.signal?.throwIfAborted();
    throw new Refusal(0, "the service cannot be reached; check that it is running");
  });
  if (reply.ok) return reply;
  /** @type {Partial<ErrorBody>} */
  const body = await reply.json().catch(() => ({})); // A proxy's error is not JSON.
  throw new Refusal(reply.status, body.detail ?? `the service answered with status ${reply.status}`, body);
}

/**
 * Posts a submission's file to one of its problem's routes.
 * @param {Submission} submission
 * @param {{suffix?: string, headers?: Record<string, string>, signal?: AbortSignal}} options
 */
export function post({ problem, source, query }, { suffix = "", headers, signal }) {
  return call(urlOf(`v1/${problem}${suffix}`, query), {
    method: "POST",
    headers: { "Content-Type": bodyType, ...headers },
    body: source.bytes,
    signal,
  });
}
