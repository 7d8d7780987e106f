// A client for one live schedule: what a booking frontend needs of the service.

import { setTimeout as sleep } from "node:timers/promises";
import { EventSourceParserStream } from "eventsource-parser/stream";
import { accepted, client } from "./schedd.js";
import type { components } from "./schema.js";

type Schemas = components["schemas"];
export type Settings = Schemas["ScheduleSettings"];
export type Booking = Schemas["ScheduleBooking"];
export type ScheduleEvent = Schemas["ScheduleEvent"];
/** The id is required here, as it is what makes a repeat safe. */
export type Order = Schemas["ScheduleBookingRequest"] & { id: string };
/** With no booking there was no room, and `offer` is the earliest start that could be promised, if any. */
export type Answer = { booking?: Booking; offer?: string };

const tries = 6;
const firstPauseMs = 200;
const patienceMs = 10_000;
/** What a busy service, a lost database or a proxy without a replica answers. */
const passing = new Set([429, 502, 503, 504]);

/** Sends a request again if its answer is lost or says to come back. Each one below is safe to repeat. */
async function persist<Reply extends { response: Response }>(send: (signal: AbortSignal) => Promise<Reply>): Promise<Reply> {
  for (let attempt = 1; attempt < tries; attempt++) {
    const reply = await send(AbortSignal.timeout(patienceMs)).catch(() => undefined);
    if (reply && !passing.has(reply.response.status)) return reply;
    await sleep(firstPauseMs * 2 ** (attempt - 1));
  }
  return send(AbortSignal.timeout(patienceMs));
}

export class Schedule {
  private readonly path: { id: string };

  constructor(id: string) {
    this.path = { id };
  }

  /** Makes the schedule, or replaces its settings. */
  async configure(body: Settings): Promise<void> {
    accepted(await persist((signal) => client.PUT("/v1/schedules/{id}", { params: { path: this.path }, body, signal })));
  }

  /** Says when each title would start for a viewer who is ready now. It holds nothing. */
  async offers(): Promise<Schemas["ScheduleOffer"][]> {
    return accepted(await persist((signal) => client.GET("/v1/schedules/{id}/offers", { params: { path: this.path }, signal }))).offers;
  }

  async book(body: Order): Promise<Answer> {
    const reply = await persist((signal) => client.POST("/v1/schedules/{id}/bookings", { params: { path: this.path }, body, signal }));
    return reply.response.status === 409 ? { offer: reply.error?.offer?.start } : { booking: accepted(reply) };
  }

  async cancel(booking: string): Promise<Booking> {
    const path = { ...this.path, booking };
    return accepted(await persist((signal) => client.DELETE("/v1/schedules/{id}/bookings/{booking}", { params: { path }, signal })));
  }

  /** Yields the events after a seq as they happen, each once, and connects again when a replica hangs up. */
  async *events(after: number): AsyncGenerator<ScheduleEvent, never> {
    for (;;) {
      const params = { path: this.path, query: { after } };
      const headers = { Accept: "text/event-stream" };
      const { data, error } = await persist(() => client.GET("/v1/schedules/{id}/events", { params, headers, parseAs: "stream" }));
      if (!data) throw new Error(error?.detail ?? "the service sent no events");
      try {
        for await (const message of data.pipeThrough(new TextDecoderStream()).pipeThrough(new EventSourceParserStream())) {
          const event = JSON.parse(message.data) as ScheduleEvent;
          after = event.seq;
          yield event;
        }
      } catch (failure) {
        // fetch reports a broken connection as a TypeError.
        if (!(failure instanceof TypeError)) throw failure;
      }
      await sleep(firstPauseMs);
    }
  }

  /** Moves a test clock. */
  async moveClock(now: string): Promise<void> {
    accepted(await persist(() => client.POST("/v1/schedules/{id}/clock", { params: { path: this.path }, body: { now } })));
  }

  async erase(): Promise<void> {
    const { error, response } = await persist((signal) => client.DELETE("/v1/schedules/{id}", { params: { path: this.path }, signal }));
    if (!response.ok && response.status !== 404) throw new Error(error?.detail ?? response.statusText);
  }
}
