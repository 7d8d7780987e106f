// Starts the page, and shows the view that its address names.

import { part } from "./dom.js";
import { setUpKey } from "./key.js";
import { openSchedule } from "./live/console.js";
import { setUpDemo } from "./live/demo.js";
import { listSchedules } from "./live/list.js";
import { setUpPlanning, submit } from "./planning/planning.js";
import { currentRoute } from "./route.js";

/** Ends when the user leaves the view. */
let visit = new AbortController();

const headline = () => document.querySelector("main:not([hidden]) .headline");

setUpPlanning();
setUpDemo();
setUpKey(() => (showView() === "planning" ? submit() : undefined));
addEventListener("hashchange", () => {
  showView();
  focusHeadline({ preventScroll: true });
  scrollTo(0, 0);
});
part("skip").addEventListener("click", (event) => {
  event.preventDefault();
  focusHeadline();
});
showView();

function showView() {
  visit.abort();
  visit = new AbortController();
  const route = currentRoute();
  for (const view of document.querySelectorAll("main")) view.hidden = view.id !== route.view;
  part("to-planning").ariaCurrent = route.view === "planning" ? "page" : null;
  part("to-live").ariaCurrent = route.view === "planning" ? null : "page";
  document.title = `schedd: ${route.view === "schedule" ? route.id : route.view === "schedules" ? "live schedules" : "plan a broadcast"}`;
  if (route.view === "schedules") void listSchedules(visit.signal);
  if (route.view === "schedule") void openSchedule(route.id, route.notes, visit.signal);
  return route.view;
}

/** @param {FocusOptions} [options] */
function focusHeadline(options) {
  const element = headline();
  if (element instanceof HTMLElement) element.focus(options);
}
