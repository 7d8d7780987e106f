// Makes a live schedule of a plan's settings, and opens it.

/** @import { MulticastResult, Preview, Submission } from "../../types.js" */

import { explain, Refusal } from "../api.js";
import { control, part } from "../dom.js";
import { ScheduleCalls } from "../live/calls.js";
import { goToSchedule } from "../route.js";
import { liveSettingsOf } from "./live_settings.js";

const trigger = control("go-live", HTMLButtonElement);
const fault = part("go-live-fault");
/** An id may have 64 characters, and needs room for a number. */
const longestStem = 56;

/** @param {{submission: Submission, preview: Preview, result: MulticastResult}} [plan] */
export function offerGoingLive(plan) {
  trigger.hidden = !plan;
  fault.textContent = "";
  trigger.onclick = async () => {
    if (!plan) return;
    trigger.disabled = true;
    fault.textContent = "";
    await goLive(plan.submission, plan.preview, plan.result).catch((error) => (fault.textContent = explain(error)));
    trigger.disabled = false;
  };
}

/**
 * @param {Submission} submission
 * @param {Preview} preview
 * @param {MulticastResult} result
 */
async function goLive(submission, preview, result) {
  const { settings, outages, notes } = liveSettingsOf(submission, preview, result, Date.now() / 1000);
  const stem = idFor(submission.source.name);
  for (let copy = 1; ; copy++) {
    const calls = new ScheduleCalls(copy === 1 ? stem : `${stem}-${copy}`);
    const schedule = await calls.create(settings).catch((error) => {
      if (!(error instanceof Refusal && error.status === 412)) throw error; // The id is taken.
    });
    if (!schedule) continue;
    for (const outage of outages) {
      await calls.addOutage(outage).catch((error) => notes.push(`The outage of channel ${outage.channel} from ${outage.from} was not added. ${explain(error)}`));
    }
    return goToSchedule(calls.id, [...notes, ...(schedule.warnings ?? [])]);
  }
}

/** @param {string} fileName */
function idFor(fileName) {
  const words = fileName.replace(/\.\w+$/, "").normalize("NFD").replace(/\p{M}/gu, "").match(/[a-z\d]+/gi);
  return words?.join("-").slice(0, longestStem) ?? "schedule";
}
