// Shows a plan: its figures, the service's picture of it, and its downloads.

/** @import { Answer } from "../types.js" */
/** @import { Run } from "./job.js" */

import { messageOf } from "./api.js";
import { html, part } from "./dom.js";
import { figuresOf } from "./figures.js";
import { sentence } from "./format.js";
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

export function hidePlan() {
  part("plan").hidden = true;
}

/**
 * @param {Run} run
 * @param {Answer} answer
 * @param {string} picture
 */
export function showPlan(run, answer, picture) {
  const figures = figuresOf(answer, run.submission);
  part("figures").replaceChildren(...figures.map(([label, value]) => html("div", "", html("dt", "", label), html("dd", "", value))));
  part("picture").replaceChildren(new DOMParser().parseFromString(picturePolicy.createHTML(picture), "image/svg+xml").documentElement);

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
 * Saves a result through a blob, as a plain link could not send the key.
 * @param {Run} run
 * @param {string} format
 */
async function download(run, format) {
  const timeToSave = 60_000;
  part("download-fault").textContent = "";
  try {
    const link = html("a", "");
    link.href = URL.createObjectURL(await (await run.result(format)).blob());
    link.download = `${run.submission.source.name.replace(/\.\w+$/, "")}.${endings[format] ?? format}`;
    link.click();
    setTimeout(() => URL.revokeObjectURL(link.href), timeToSave);
  } catch (error) {
    part("download-fault").textContent = sentence(messageOf(error));
  }
}
