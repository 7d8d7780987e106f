// The caller's live schedules.

/** @import { Schemas } from "../../types.js" */

import { call, explain, urlOf } from "../api.js";
import { part } from "../dom.js";
import { number, span } from "../format.js";
import { goToSchedule } from "../route.js";
import { Table } from "../table.js";
import { secondsPer } from "../time.js";

const table = new Table(part("schedule-list"), "Live schedules", "There are none yet. Solve a plan and press “Go live”, or play an evening.");

/** @param {AbortSignal} signal */
export async function listSchedules(signal) {
  part("list-fault").textContent = "";
  part("schedule-list").hidden = true;
  try {
    table.show(["Schedule", "Clock", "Accepted", "Not yet fixed", "Refused", "Late", "Mean wait"], await allSchedules(signal), rowOf);
    part("schedule-list").hidden = false;
  } catch (error) {
    if (!signal.aborted) part("list-fault").textContent = explain(error);
  }
}

/** @param {AbortSignal} signal */
async function allSchedules(signal) {
  const schedules = [];
  for (const query = new URLSearchParams({ limit: "1000" }); ; ) {
    /** @type {Schemas["ScheduleList"]} */
    const page = await (await call(urlOf("v1/schedules", query), { signal })).json();
    schedules.push(...page.schedules);
    if (!page.next_cursor) return schedules;
    query.set("cursor", page.next_cursor);
  }
}

/** @param {Schemas["ScheduleSummary"]} schedule */
function rowOf({ id, test_clock, statistics: { accepted, planned = 0, refused, late, fixed, mean_wait, unit } }) {
  const open = { label: id, act: () => goToSchedule(id) };
  return { key: id, cells: [open, test_clock ? "Test" : "Real", ...[accepted, planned, refused, late].map(number), fixed > 0 ? span(mean_wait * secondsPer[unit]) : "–"] };
}
