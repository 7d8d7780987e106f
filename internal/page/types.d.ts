// The types that the page's modules share. `npm run check` generates schema.d.ts from the contract.

import type { components } from "./schema.js";

type Schemas = components["schemas"];

export type Capacity = Schemas["Capacity"];
export type Job = Schemas["Job"];
export type Outcome = Schemas["Outcome"];
export type Waits = Schemas["Waits"];
export type ErrorBody = Schemas["Problem"];
export type Progress = NonNullable<Job["progress"]>;

/** A place at fault: an error of a refused request, or a cause of a conflict. */
export type Fault = NonNullable<ErrorBody["errors"]>[number] & { id?: string };

interface Results {
  multicast: Schemas["MulticastResult"];
  allocation: Schemas["AllocationResult"];
  pull: Schemas["PullResult"];
  carousel: Schemas["CarouselResult"];
}

export type ProblemName = keyof Results;

/** A result, tagged with the problem that tells its type. */
export type Answer = { [P in ProblemName]: { problem: P; result: Results[P] } }[ProblemName];

/** A file or an example, read into memory. */
export interface Source {
  name: string;
  bytes: Blob;
  /** Where the service has it, if it is an example. */
  url?: URL;
  /** Absent for a workbook. */
  text?: string;
  /** The top-level fields of a JSON request; absent for a table. */
  fields?: Record<string, unknown>;
}

/** All that is sent to solve. */
export interface Submission {
  problem: ProblemName;
  source: Source;
  query: URLSearchParams;
  /** The settings in force, whether the query or the file holds them. */
  settings: Record<string, string>;
}

declare global {
  interface Window {
    /** Absent from TypeScript's DOM library, and from older browsers. */
    trustedTypes?: { createPolicy<Rules>(name: string, rules: Rules): Rules };
  }
}
