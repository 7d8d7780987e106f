// Receives a schedule's events by webhook. It exits with status 1 unless each arrives with a valid signature.

import assert from "node:assert/strict";
import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { createServer, type IncomingMessage } from "node:http";
import { buffer } from "node:stream/consumers";
import { setTimeout as sleep } from "node:timers/promises";
import { Webhook } from "standardwebhooks";
import { accepted, client } from "./schedd.js";
import type { components } from "./schema.js";

type Delivery = components["schemas"]["WebhookDelivery"];

// The service must have this origin among its --webhook-origins.
const url = new URL(process.env.RECEIVER_URL ?? "http://127.0.0.1:9090");
const server = createServer().listen(Number(url.port), url.hostname);
await once(server, "listening");

const webhook = accepted(await client.POST("/v1/webhooks", { body: { url: url.href } }));
assert(webhook.secret, "only the answer to POST has the secret");
const verifier = new Webhook(webhook.secret);

/** Returns a request's delivery. It throws if the signature is wrong, or more than five minutes old. */
async function verify(request: IncomingMessage): Promise<Delivery> {
  // The signature covers the bytes as they were sent, so they must not be parsed first.
  return verifier.verify(await buffer(request), request.headers as Record<string, string>) as Delivery;
}

const path = { id: `webhook-${randomUUID()}` };
// Deliveries may come twice, and in any order. An event's seq settles both.
const arrived = new Set<number>();

server.on("request", async (request, response) => {
  const delivery = await verify(request).catch(() => undefined);
  const event = delivery?.data;
  if (event && "schedule" in event && event.schedule === path.id && !arrived.has(event.seq)) {
    arrived.add(event.seq);
    console.log(`verified event ${event.seq}: ${event.type}`);
  }
  // Answer 2xx only once the event is safe: the service then forgets the delivery.
  response.writeHead(delivery ? 204 : 400).end();
});

try {
  const settings = { titles: [{ id: "nosferatu", duration: "94m" }], max_wait: "30m", test_clock: "2027-03-05T20:00:00Z" };
  accepted(await client.PUT("/v1/schedules/{id}", { params: { path }, body: settings }));
  accepted(await client.POST("/v1/schedules/{id}/bookings", { params: { path }, body: { title: "nosferatu" } }));
  accepted(await client.POST("/v1/schedules/{id}/clock", { params: { path }, body: { now: "2027-03-05T21:00:00Z" } }));

  const events = accepted(await client.GET("/v1/schedules/{id}", { params: { path } })).statistics.last_seq;
  const deadline = Date.now() + 30_000;
  while (arrived.size < events && Date.now() < deadline) await sleep(50);
  const { failures } = accepted(await client.GET("/v1/webhooks/{id}", { params: { path: { id: webhook.id } } }));
  assert(events > 0 && arrived.size === events, `${arrived.size} of ${events} events arrived: ${failures[0]?.detail}`);

  const unsigned = await fetch(url, { method: "POST", body: "{}" });
  assert.equal(unsigned.status, 400, "the receiver took a request with no signature");
} finally {
  server.close();
  await client.DELETE("/v1/webhooks/{id}", { params: { path: { id: webhook.id } } });
  await client.DELETE("/v1/schedules/{id}", { params: { path } });
}
