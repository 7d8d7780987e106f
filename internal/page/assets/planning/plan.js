// Shows a plan: its figures, its timetable or the service's picture of it, and its downloads.

/** @import { Answer, Sheet } from "../../types.js" */
/** @import { Run } from "./job.js" */

import { messageOf } from "../api.js";
import { part, showFigures } from "../dom.js";
import { sentence } from "../format.js";
import { save } from "../save.js";
import { Timetable } from "../timetable/timetable.js";
import { figuresOf } from "./figures.js";
import { waitUnit } from "./wait_unit.js";

/** @type {Record<string, string>} */
const endings = { xmltv: "xml", json: "result.json", csv: "plan.csv" };
const needInstants = ["xmltv", "ics"];

/**
 * The service's picture is the only markup that the page parses. It goes inline,
 * since tooltips do not show in an img element.
 * @type {{createHTML(markup: string): string}}
 */
const pictureRule = { createHTML: (markup) => markup };
const picturePolicy = window.trustedTypes?.createPolicy("picture", pictureRule) ?? pictureRule;

const timetable = new Timetable(part("plan-timetable"));

export function hidePlan() {
  part("plan").hidden = true;
}

/**
 * @param {Run} run
 * @param {Answer} answer
 * @param {Sheet | string} view a timetable, or the markup of a picture
 */
export function showPlan(run, answer, view) {
  showFigures(part("figures"), figuresOf(answer, run.submission));
  const isPicture = typeof view === "string";
  part("picture").hidden = !isPicture;
  part("plan-timetable").hidden = isPicture;
  if (isPicture) part("picture").replaceChildren(new DOMParser().parseFromString(picturePolicy.createHTML(view), "image/svg+xml").documentElement);
  else timetable.open(view);

  const instants = answer.problem === "multicast" && waitUnit(answer.result) !== undefined;
  for (const button of part("downloads").querySelectorAll("button")) {
    const format = button.dataset.format ?? "json";
    button.hidden = needInstants.includes(format) && !instants;
    button.onclick = () => download(run, format);
  }
  part("download-fault").textContent = "";
  part("plan").hidden = false;
}

/**
 * @param {Run} run
 * @param {string} format
 */
async function download(run, format) {
  part("download-fault").textContent = "";
  try {
    await save(await run.result(format), `${run.submission.source.name.replace(/\.\w+$/, "")}.${endings[format] ?? format}`);
  } catch (error) {
    part("download-fault").textContent = sentence(messageOf(error));
  }
}
