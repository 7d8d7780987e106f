// The headline of the result column, and which of its parts show.

/** @import { Outcome } from "../../types.js" */
/** @typedef {"read" | "solving" | "planned" | "unplanned" | "refused"} State */

import { part } from "../dom.js";
import { number, percent, sentence } from "../format.js";

/** @type {Record<Outcome["stopped_by"], string>} */
const endings = {
  proof: "Proved",
  completion: "Finished",
  gap_limit: "Reached the gap that was asked for",
  stall: "Stopped improving",
  time_limit: "Reached the time limit",
  cancel: "Stopped by you",
};

/**
 * @param {State} state
 * @param {string} headline
 * @param {string} [subline]
 */
export function showStatus(state, headline, subline = "") {
  const focused = document.activeElement;
  part("result").dataset.state = state;
  part("headline").textContent = headline;
  part("subline").textContent = sentence(subline);
  part("welcome").hidden = true;
  part("stop").hidden = state !== "solving";
  // A keyboard user keeps their place when the control that they used goes away.
  if (focused?.closest("[hidden]")) part("headline").focus();
}

/** @param {Outcome} outcome */
export function showOutcome({ status, gap = 0, stopped_by, solve_seconds, conflict, detail = "" }) {
  const took = solve_seconds < 1 ? `${Math.ceil(solve_seconds * 1000)} ms` : `${number(solve_seconds)} s`;
  const ending = `${endings[stopped_by]} after ${took}. ${sentence(detail)}`;
  switch (status) {
    case "optimal":
      return showStatus("planned", "The best possible plan", ending);
    case "feasible":
      return showStatus("planned", `A plan within ${percent(gap)} of the best possible`, ending);
    case "infeasible":
      return showStatus("unplanned", "No plan can keep every rule", conflict?.detail);
    case "unknown":
      return showStatus("unplanned", "No plan was found", ending);
  }
}
