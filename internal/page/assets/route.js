// Which view is open. The address says so after its #, so that a schedule can be bookmarked.

/** @typedef {{view: "planning" | "schedules"} | {view: "schedule", id: string, notes: string[]}} Route */

/** @type {string[]} What to tell the user about the schedule that is opened next. */
let pendingNotes = [];

/** @param {string} id */
const addressOf = (id) => `#/live/${id}`;

/** @returns {Route} */
export function currentRoute() {
  const [, section, id] = location.hash.split("/");
  if (section !== "live") return { view: "planning" };
  return id ? { view: "schedule", id, notes: pendingNotes.splice(0) } : { view: "schedules" };
}

/**
 * Opens a schedule, and does so afresh if it is open already.
 * @param {string} id
 * @param {string[]} [notes]
 */
export function goToSchedule(id, notes = []) {
  pendingNotes = notes;
  if (location.hash === addressOf(id)) dispatchEvent(new HashChangeEvent("hashchange"));
  else location.hash = addressOf(id);
}

export function goToSchedules() {
  location.hash = "#/live";
}

export function goToPlanning() {
  if (location.hash.startsWith("#/live")) location.hash = "#/";
}
