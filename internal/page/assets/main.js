// Leads from an input, through a job, to its result.

/** @import { Answer, Job, ProblemName, Source } from "../types.js" */

import { messageOf, Refusal } from "./api.js";
import { hideCapacity, offerCapacity } from "./capacity.js";
import { clearConvergence, finishConvergence, trackConvergence } from "./convergence.js";
import { showCurl } from "./curl.js";
import { part } from "./dom.js";
import { clearFaults, showFaults } from "./faults.js";
import { Run } from "./job.js";
import { apiKey, askForKey, setUpKey } from "./key.js";
import { setUpPicker, showSource } from "./picker.js";
import { hidePlan, showPlan } from "./plan.js";
import { chosenProblem, loadSettings, setUpSettings, submissionOf } from "./settings.js";
import { guessProblem } from "./source.js";
import { showOutcome, showStatus } from "./status.js";
import { waitUnit } from "./wait_unit.js";
import { showWarnings } from "./warnings.js";

/** For this many milliseconds the old plan stays in view, so that a quick solve does not flicker. */
const graceForOldPlan = 400;

/** @type {Promise<Source> | undefined} */
let lastPicked;
/** @type {Source | undefined} */
let source;
/** @type {Run | undefined} */
let current;

setUpPicker(open);
setUpSettings(solve);
setUpKey(solve);
part("stop").addEventListener("click", () => {
  current?.stop().catch((error) => (part("subline").textContent = `It could not be stopped: ${messageOf(error)}`));
});
addEventListener("pagehide", (event) => {
  if (!event.persisted) current?.discard();
});

/**
 * @param {Promise<Source>} reading
 * @param {ProblemName} [problem]
 */
async function open(reading, problem) {
  lastPicked = reading;
  try {
    const picked = await reading;
    if (lastPicked !== reading) return;
    // Settings stay if they were typed ahead of the file, or for an earlier version of the table.
    const keep = !picked.url && (!source || (source.name === picked.name && !picked.fields));
    const usual = source?.url ? "multicast" : chosenProblem();
    source = picked;
    showSource(source);
    loadSettings(source, problem ?? guessProblem(source, usual), keep);
    await solve();
  } catch (error) {
    replaceRun(undefined);
    showStatus("refused", "The file could not be read", messageOf(error));
    hideResult();
  }
}

/** @param {Run | undefined} run */
function replaceRun(run) {
  current?.discard();
  current = run;
  clearFaults();
  clearConvergence();
}

function hideResult() {
  hidePlan();
  hideCapacity();
  showWarnings([]);
}

async function solve() {
  if (!source) return;
  const run = new Run(submissionOf(source));
  replaceRun(run);
  showStatus("solving", "Solving…", `Sending ${source.name}.`);
  showCurl(run.submission);
  part("headline").scrollIntoView({ block: "nearest" });
  const grace = setTimeout(() => run === current && hideResult(), graceForOldPlan);
  try {
    await showResult(run, await run.follow((job) => run === current && showProgress(job)));
  } catch (error) {
    if (run === current) showFailure(run, error);
  } finally {
    clearTimeout(grace);
  }
}

/** @param {Job} job */
function showProgress({ state, progress }) {
  const doing = state === "queued" ? "Waiting for a free worker." : state === "running" ? "Searching." : "Drawing the plan.";
  if (part("subline").textContent !== doing) part("subline").textContent = doing; // Screen readers announce each write.
  if (state === "running") trackConvergence(progress);
}

/**
 * @param {Run} run
 * @param {Job} job that has ended
 */
async function showResult(run, job) {
  if (job.state === "failed") throw new Error(job.error ?? "");
  if (!job.started_at) {
    hideResult();
    return showStatus("unplanned", "Stopped before the search began");
  }
  const { submission } = run;
  const answer = /** @type {Answer} */ ({ problem: submission.problem, result: await (await run.result("json")).json() });
  const { plan, objective = 0, bound = 0, gap = 0, solve_seconds, conflict, warnings } = answer.result;
  const picture = plan && (await (await run.result("svg")).text());
  if (run !== current) return;

  if (picture) {
    showPlan(run, answer, picture);
    finishConvergence({ objective, bound, gap }, solve_seconds);
  } else {
    hidePlan();
    clearConvergence();
    showFaults(conflict?.causes ?? [], submission.source);
  }
  showWarnings(warnings);
  if (answer.problem === "multicast") offerCapacity(submission, waitUnit(answer.result));
  else hideCapacity();
  showOutcome(answer.result);
}

/**
 * @param {Run} run
 * @param {unknown} error
 */
function showFailure({ submission }, error) {
  hideResult();
  clearConvergence();
  if (error instanceof Refusal && error.status === 401) {
    showStatus("refused", apiKey() ? "The API key was not accepted" : "This service needs an API key", "Enter one at the top of the page.");
    askForKey();
  } else if (error instanceof Refusal && error.faults.length > 0) {
    showStatus("refused", "The input needs attention", `The file was read for the ${submission.problem} problem.`);
    showFaults(error.faults, submission.source);
  } else {
    showStatus("refused", "It could not be solved", messageOf(error));
  }
}
