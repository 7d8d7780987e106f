// The connection to the service, and a client for multicast jobs. Every type comes from the service's contract.

import createClient from "openapi-fetch";
import type { components, paths } from "./schema.js";

type Schemas = components["schemas"];
export type Booking = Schemas["Booking"];
export type Job = Schemas["Job"];
export type Stream = Schemas["Stream"];
export type TimetableRequest = Schemas["MulticastRequest"];
export type Timetable = Required<Pick<Schemas["MulticastResult"], "plan" | "assignments" | "waits">> & Pick<Schemas["MulticastResult"], "hint">;

const key = process.env.SCHEDD_API_KEY;
export const client = createClient<paths>({
  baseUrl: process.env.SCHEDD_URL ?? "http://127.0.0.1:8080",
  headers: key ? { Authorization: `Bearer ${key}` } : {},
});

/** Submits a request as a job, reports on the job until it ends, and returns its timetable. */
export async function solve(request: TimetableRequest, report: (job: Job) => void): Promise<Timetable> {
  let job = accepted(await client.POST("/v1/multicast", { params: { header: { Prefer: "respond-async" } }, body: request }));
  if (!("id" in job)) throw new Error("the service answered without a job");
  const path = { id: job.id };

  report(job);
  while (job.state === "queued" || job.state === "running") {
    // The reply comes as soon as the job ends, and otherwise after `wait`.
    job = accepted(await client.GET("/v1/jobs/{id}", { params: { path, query: { wait: "1s" } } }));
    report(job);
  }
  if (job.state === "failed") throw new Error(`the job failed: ${job.error}`);

  // One route serves the results of all four problems; this job's is a multicast result.
  const result = accepted(await client.GET("/v1/jobs/{id}/result", { params: { path } })) as Schemas["MulticastResult"];
  const { plan, assignments, waits, hint } = result;
  if (!plan || !assignments || !waits) throw new Error(`there is no timetable: ${result.conflict?.detail ?? result.detail}`);
  return { plan, assignments, waits, hint };
}

/** Returns a reply's JSON, or throws what the service objected to. */
export function accepted<Data>({ data, error }: { data?: Data | string; error?: Schemas["Problem"] }): Data {
  if (data === undefined || typeof data === "string") throw new Error(error?.detail ?? "the service sent no JSON");
  return data;
}
