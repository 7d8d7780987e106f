// The types that the page's modules share. `npm run check` generates schema.d.ts from the contract.

import type { ScheduleCalls } from "./assets/live/calls.js";
import type { Terms } from "./assets/live/terms.js";
import type { Lanes } from "./assets/timetable/lanes.js";
import type { Palette } from "./assets/timetable/palette.js";
import type { Viewport } from "./assets/timetable/viewport.js";
import type { components } from "./schema.js";

export type Schemas = components["schemas"];

export type Capacity = Schemas["Capacity"];
export type Job = Schemas["Job"];
export type Outcome = Schemas["Outcome"];
export type MulticastResult = Schemas["MulticastResult"];
export type Preview = Schemas["MulticastPreview"];
export type Booking = Schemas["ScheduleBooking"];
export type BookingRequest = Schemas["ScheduleBookingRequest"];
export type OutageEffect = Schemas["ScheduleOutageEffect"];
export type OutageRequest = Schemas["ScheduleOutageRequest"];
export type Schedule = Schemas["Schedule"];
export type ScheduleEvent = Schemas["ScheduleEvent"];
export type ScheduleSettings = Schemas["ScheduleSettings"];
export type ScheduleStream = Schemas["ScheduleStream"];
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

/** Times are Unix seconds, or a request's plain numbers. */
export interface Range {
  from: number;
  to: number;
}

export interface Tick {
  at: number;
  label: string;
  /** Whether it is a midnight. */
  major?: boolean;
}

/** Reads and writes one kind of time. */
export interface Axis {
  /** Undefined for plain numbers. */
  zone: string | undefined;
  read(time: string | number): number;
  text(at: number): string;
  /** Leaves out the day. */
  shortText(at: number): string;
  rangeText(from: number, to: number): string;
  lengthText(length: number): string;
  ticks(from: number, to: number, count: number): Tick[];
  days(from: number, to: number): (Range & { label: string })[];
}

/** A row of a Table. Its key tells it from the others, and stays the same as its cells change. */
export interface Row {
  key: string;
  /** Text, or a button whose name, if any, is what a screen reader says. */
  cells: (string | { label: string; name?: string; act: () => void })[];
}

export interface Listing {
  headers: string[];
  rows: Row[];
  note?: string;
}

/** A stream of a plan or of a live schedule, as the timetable shows it. */
export interface Stream {
  id: string;
  /** The title's name. */
  title: string;
  /** The title's place in its list, which picks its colour. */
  colour: number;
  start: number;
  end: number;
  /** Counted from 1. */
  channel: number;
  bookings: number;
  pinned?: boolean;
  /** Absent in a plan. */
  state?: Schemas["ScheduleStream"]["state"];
}

/** All that a timetable shows. */
export interface Sheet {
  axis: Axis;
  /** Their names. */
  channels: string[];
  /** By start. */
  streams: Stream[];
  outages: (Range & { channel: number })[];
  /** The times of the bookings, ascending. */
  demand?: Float64Array;
  bookingsOf(stream: Stream): Promise<Listing>;
}

/** The channels in view. */
export interface Rows {
  first: number;
  last: number;
  height: number;
  y(channel: number): number;
}

/** What one painting of a timetable needs. Lengths are in CSS pixels. */
export interface Frame {
  pen: CanvasRenderingContext2D;
  palette: Palette;
  sheet: Sheet;
  lanes: Lanes;
  view: Viewport;
  rows: Rows;
  /** Where the rows begin, below the axis. */
  top: number;
  height: number;
  selected: Stream | undefined;
  matches: Set<Stream> | undefined;
  now: number | undefined;
}

/** The live schedule that is open, as it last stood, and the means to change it. */
export interface Desk {
  schedule: Schedule;
  terms: Terms;
  calls: ScheduleCalls;
  /** Ends when the schedule is no longer on show. */
  signal: AbortSignal;
  /** Asks for the schedule to be read again. */
  refresh(): void;
  /** Shows an error at the top of the view or, with none, clears it. */
  report(error: unknown): void;
}

declare global {
  interface Window {
    /** Absent from TypeScript's DOM library, and from older browsers. */
    trustedTypes?: { createPolicy<Rules>(name: string, rules: Rules): Rules };
  }
}
