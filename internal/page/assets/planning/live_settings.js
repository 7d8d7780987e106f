// The settings of a live schedule that follow from a plan's.

/** @import { MulticastResult, OutageRequest, Preview, ScheduleSettings, Submission } from "../../types.js" */

import { span } from "../format.js";
import { minute, secondsPer } from "../time.js";
import { axisOf } from "./sheet.js";

/** A promise that the user has not stated is rounded up to a multiple of this, and is at least three. */
const promiseStep = 5 * minute;
const unnamed = "untitled";
/** Settings that only a plan has. */
const planOnly = { max_streams: "The cap on streams", not_before: "The earliest start" };

/**
 * @param {Submission} submission
 * @param {Preview} preview
 * @param {MulticastResult} result
 * @param {number} now in Unix seconds
 * @returns {{settings: ScheduleSettings, outages: OutageRequest[], notes: string[]}} the notes say what was assumed or left out
 */
export function liveSettingsOf(submission, preview, result, now) {
  const given = submission.settings;
  const axis = axisOf(preview);
  const unit = preview.unit ?? /** @type {Preview["unit"]} */ (given.unit) ?? "minutes";
  const notes = Object.entries(planOnly).flatMap(([name, words]) => (given[name] ? [`${words} was left out: a live schedule has none.`] : []));
  if (!axis.zone) notes.push(`The plan's times are plain numbers. Lengths were taken as ${unit}, and any pins, outages and windows were left out.`);

  /** @param {string | undefined} text */
  const duration = (text) => (text !== undefined && Number.isFinite(Number(text)) ? Number(text) : text);
  const isAhead = (/** @type {string | number} */ time) => axis.zone !== undefined && axis.read(time) > now;
  const { lineup, pinned: pins } = preview;

  const titles = preview.titles.map(({ id = unnamed, name, duration: length, channels, windows }) => ({
    id,
    name,
    duration: `${Math.round(length * secondsPer[unit] * 1000) / 1000}s`,
    channels,
    windows: axis.zone ? /** @type {{from?: string, to?: string}[] | undefined} */ (windows) : undefined,
  }));
  const pinned = pins.filter(({ start }) => isAhead(start)).map(({ title = unnamed, start, channel }) => ({ title, start: String(start), channel }));
  const outages = (result.outages ?? [])
    .filter(({ to }) => isAhead(to))
    .flatMap(({ from, to, channels = [] }) => channels.map((channel) => ({ channel, from: String(from), to: String(to) })));
  if (axis.zone && (pinned.length < pins.length || result.outages?.some(({ to }) => !isAhead(to)))) {
    notes.push("Pins and outages that lie in the past were left out.");
  }

  const promise = Math.max(Math.ceil(((result.waits?.max ?? 0) * secondsPer[unit]) / promiseStep), 3) * promiseStep;
  if (!given.max_wait) notes.push(`The plan had no wait limit, so viewers are promised ${span(promise)}, which covers its longest wait.`);

  const settings = {
    titles,
    ...(lineup.length > 0 ? { lineup } : { channels: Number(given.channels) }),
    max_wait: duration(given.max_wait) ?? `${promise / minute}m`,
    grid: duration(given.grid),
    turnaround: duration(given.turnaround),
    decline_cost: duration(given.decline_cost),
    stream_cost: Number(given.stream_cost ?? 0),
    timezone: preview.timezone ?? Intl.DateTimeFormat().resolvedOptions().timeZone,
    unit,
    pinned,
  };
  return { settings, outages, notes };
}
