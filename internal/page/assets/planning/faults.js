// Shows errors and the causes of conflicts where they are, with the means to settle them.

/** @import { Fault, Source } from "../../types.js" */
/** @import { Field } from "./settings.js" */

import { button, html, part } from "../dom.js";
import { excerptsOf } from "./excerpt.js";
import { sentence } from "../format.js";
import { fieldNamed, labelOf, markFields, solveWith } from "./settings.js";

const list = part("faults");

export function clearFaults() {
  list.hidden = true;
  markFields([]);
}

/**
 * @param {Fault[]} faults
 * @param {Source} source
 */
export function showFaults(faults, source) {
  const fields = faults.map((fault) => fieldNamed(settingOf(fault)));
  const excerpts = excerptsOf(source, faults);
  list.replaceChildren(
    ...faults.map((fault, i) => {
      const field = fields[i];
      // A setting may override the file, whose line would then mislead.
      const excerpt = field && !fault.line ? undefined : excerpts[i];
      const place = excerpt ? `Line ${excerpt.line}` : field ? labelOf(field) : placeInWords(fault);
      const body = html("div", "", html("p", "", sentence(fault.detail)));
      if (excerpt?.text) body.append(html("pre", "", excerpt.text));
      if (field && fields.indexOf(field) === i) body.append(remedy(field, fault.detail));
      return html("li", "", html("strong", "", place), body);
    }),
  );
  list.hidden = faults.length === 0;
  markFields(fields.filter((field) => field !== undefined));
}

/**
 * Names the setting that may settle a fault.
 * @param {Fault} fault
 */
const settingOf = ({ parameter, pointer }) => parameter ?? pointer?.split("/")[1];

/** @param {Fault} fault */
function placeInWords({ parameter, pointer = "" }) {
  const [, name, index] = pointer.split("/");
  return parameter ?? (index && /^\d+$/.test(index) ? `Entry ${Number(index) + 1} of ${name}` : name || "The file");
}

/**
 * Offers the values that a fault suggests as name=value, or else the field's own control.
 * @param {Field} field
 * @param {string} detail
 */
function remedy(field, detail) {
  if (field.hidden) {
    const edit = () => field.closest("details")?.querySelector("summary")?.focus();
    return html("div", "row", button(`Edit the ${labelOf(field).toLowerCase()}`, edit));
  }
  const suggested = [...detail.matchAll(new RegExp(`\\b${field.name}=([\\w:]+)`, "g"))].map((match) => match[1] ?? "");
  if (field instanceof HTMLSelectElement) {
    const offered = [...field.options].filter(({ value }) => (suggested.length > 0 ? suggested.includes(value) : value));
    return html("div", "row", ...offered.map(({ text, value }) => button(text, () => solveWith(field.name, value))));
  }
  if (field.name === "columns" && suggested.length > 1) {
    const choose = (/** @type {string} */ pair) => solveWith(field.name, field.value ? `${field.value},${pair}` : pair);
    return html("div", "row", ...suggested.map((pair) => button(`Use column ${pair.split(":")[1]}`, () => choose(pair))));
  }
  const input = /** @type {HTMLInputElement} */ (field.cloneNode());
  input.removeAttribute("name");
  input.removeAttribute("aria-invalid");
  input.setAttribute("aria-label", labelOf(field));
  const form = html("form", "row", input, html("button", "", `Set ${labelOf(field).toLowerCase()}`));
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    solveWith(field.name, input.value);
  });
  return form;
}
