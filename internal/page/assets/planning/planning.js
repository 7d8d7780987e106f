// Leads from an input, through its reading and a job, to the result.

/** @import { Answer, Job, Preview, ProblemName, Source, Submission } from "../../types.js" */

import { explain, messageOf, Refusal } from "../api.js";
import { part, write } from "../dom.js";
import { goToPlanning } from "../route.js";
import { hideCapacity, offerCapacity } from "./capacity.js";
import { clearConvergence, finishConvergence, trackConvergence } from "./convergence.js";
import { showCurl } from "./curl.js";
import { clearFaults, showFaults } from "./faults.js";
import { offerGoingLive } from "./go_live.js";
import { Run } from "./job.js";
import { setUpPicker, showSource } from "./picker.js";
import { hidePlan, showPlan } from "./plan.js";
import { askForChannels, hideQuestion, hideReading, knownPreview, readPreview } from "./reading.js";
import { showRefusals } from "./refusals.js";
import { loadRules } from "./rules.js";
import { chosenProblem, loadSettings, setUpSettings, solveWith, submissionOf } from "./settings.js";
import { sheetOf } from "./sheet.js";
import { guessProblem } from "./source.js";
import { showOutcome, showStatus } from "./status.js";
import { showWarnings } from "./warnings.js";

/** For this many milliseconds the old plan stays in view, so that a quick solve does not flicker. */
const graceForOldPlan = 400;

/** @type {Promise<Source> | undefined} */
let lastPicked;
/** @type {Source | undefined} */
let source;
/** @type {Run | undefined} */
let current;
/** Ends with the attempt to read and solve that is under way. */
let attempt = new AbortController();

export function setUpPlanning() {
  setUpPicker(open);
  setUpSettings(submit);
  part("stop").addEventListener("click", () => {
    current?.stop().catch((error) => (part("subline").textContent = `It could not be stopped: ${messageOf(error)}`));
  });
  addEventListener("pagehide", (event) => {
    if (!event.persisted) current?.discard();
  });
}

/**
 * @param {Promise<Source>} reading
 * @param {ProblemName} [problem]
 */
async function open(reading, problem) {
  lastPicked = reading;
  goToPlanning();
  try {
    const picked = await reading;
    if (lastPicked !== reading) return;
    // Settings stay if they were typed ahead of the file, or for an earlier version of the table.
    const keep = !picked.url && (!source || (source.name === picked.name && !picked.fields));
    const usual = source?.url ? "multicast" : chosenProblem();
    source = picked;
    showSource(source);
    loadSettings(source, problem ?? guessProblem(source, usual), keep);
    loadRules();
    await submit();
  } catch (error) {
    beginAttempt();
    hideReading();
    showStatus("refused", "The file could not be read", messageOf(error));
    hideResult();
  }
}

/** Gives up whatever was under way. */
function beginAttempt() {
  attempt.abort();
  attempt = new AbortController();
  current?.discard();
  current = undefined;
  clearFaults();
  clearConvergence();
  hideQuestion();
  return attempt.signal;
}

function hideResult() {
  hidePlan();
  hideCapacity();
  showWarnings([]);
}

/** Reads the source under the settings and, if they say how many channels there are, solves it. */
export async function submit() {
  if (!source) return;
  const submission = submissionOf(source);
  const hasChannels = (/** @type {Preview | undefined} */ preview) => Boolean(submission.settings.channels || preview?.lineup.length);
  const known = submission.problem === "multicast" ? knownPreview(submission) : undefined;
  const suggested = known?.estimates.find((estimate) => estimate.suggested);
  if (!hasChannels(known) && suggested) return solveWith("channels", String(suggested.channels));

  const signal = beginAttempt();
  if (!known) hideReading();
  showStatus("solving", hasChannels(known) ? "Solving…" : "Reading…", `Sending ${source.name}.`);
  showCurl(submission);
  part("headline").scrollIntoView({ block: "nearest" });
  const grace = setTimeout(() => signal.aborted || hideResult(), graceForOldPlan);
  try {
    const preview = known ?? (submission.problem === "multicast" ? await readPreview(submission, signal) : undefined);
    if (hasChannels(preview)) await solve(submission, preview);
    else showQuestion(submission, preview);
  } catch (error) {
    if (!signal.aborted) showFailure(submission, error);
  } finally {
    clearTimeout(grace);
  }
}

/**
 * @param {Submission} submission
 * @param {Preview | undefined} preview
 */
function showQuestion({ source: { name }, problem }, preview) {
  hideResult();
  part("command").hidden = true;
  showWarnings(preview?.warnings ?? []);
  askForChannels(preview);
  showStatus("read", "How many channels are there?", `The file ${name} does not say. ${preview ? "Nothing is solved yet." : `It will be read for the ${problem} problem.`}`);
}

/**
 * @param {Submission} submission
 * @param {Preview | undefined} preview
 */
async function solve(submission, preview) {
  write(part("headline"), "Solving…");
  const run = new Run(submission);
  current = run;
  await showResult(run, await run.follow((job) => run === current && showProgress(job)), preview);
}

/** @param {Job} job */
function showProgress({ state, progress }) {
  const doing = state === "queued" ? "Waiting for a free worker." : state === "running" ? "Searching." : "Drawing the plan.";
  write(part("subline"), doing);
  if (state === "running") trackConvergence(progress);
}

/**
 * @param {Run} run
 * @param {Job} job that has ended
 * @param {Preview | undefined} preview
 */
async function showResult(run, job, preview) {
  if (job.state === "failed") throw new Error(job.error ?? "");
  if (!job.started_at) {
    hideResult();
    return showStatus("unplanned", "Stopped before the search began");
  }
  const { submission } = run;
  const answer = /** @type {Answer} */ ({ problem: submission.problem, result: await (await run.result("json")).json() });
  const { plan, objective = 0, bound = 0, gap = 0, solve_seconds, conflict, warnings } = answer.result;
  const multicast = preview && answer.problem === "multicast" ? { submission, preview, result: answer.result } : undefined;
  const view = plan && (multicast ? sheetOf(multicast.result, multicast.preview) : await (await run.result("svg")).text());
  if (run !== current) return;

  if (view) {
    showPlan(run, answer, view);
    showRefusals(multicast?.result.declined ?? []);
    offerGoingLive(multicast);
    finishConvergence({ objective, bound, gap }, solve_seconds);
  } else {
    hidePlan();
    clearConvergence();
    showFaults(conflict?.causes ?? [], submission.source);
  }
  showWarnings(warnings);
  if (multicast) offerCapacity(submission, multicast.preview);
  else hideCapacity();
  showOutcome(answer.result);
}

/**
 * @param {Submission} submission
 * @param {unknown} error
 */
function showFailure(submission, error) {
  hideReading();
  hideResult();
  clearConvergence();
  if (error instanceof Refusal && error.status === 401) {
    showStatus("refused", explain(error), "Enter one at the top of the page.");
  } else if (error instanceof Refusal && error.faults.length > 0) {
    showStatus("refused", "The input needs attention", `The file was read for the ${submission.problem} problem.`);
    showFaults(error.faults, submission.source);
  } else {
    showStatus("refused", "It could not be solved", messageOf(error));
  }
}
