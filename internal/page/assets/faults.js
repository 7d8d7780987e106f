// Shows errors and the causes of conflicts where they are, with the means to settle them.

/** @import { Fault, Source } from "../types.js" */
/** @import { Field } from "./settings.js" */

import { button, html, part } from "./dom.js";
import { excerptsOf } from "./excerpt.js";
import { sentence } from "./format.js";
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
  const fields = faults.map((fault) => fieldNamed(fault.parameter ?? fault.pointer?.slice(1)));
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

/** @param {Fault} fault */
function placeInWords({ parameter, pointer = "" }) {
  const [, name, index] = pointer.split("/");
  return parameter ?? (index && /^\d+$/.test(index) ? `Entry ${Number(index) + 1} of ${name}` : name || "The file");
}

/**
 * Offers each choice of a list that the fault mentions, or else a box to type the value in.
 * @param {Field} field
 * @param {string} detail
 */
function remedy(field, detail) {
  if (field instanceof HTMLSelectElement) {
    const options = [...field.options].filter((option) => option.value);
    const mentioned = options.filter((option) => detail.includes(option.value));
    const offered = mentioned.length > 0 ? mentioned : options;
    return html("div", "row", ...offered.map(({ text, value }) => button(text, () => solveWith(field.name, value))));
  }
  const input = /** @type {HTMLInputElement} */ (field.cloneNode());
  input.removeAttribute("name");
  input.removeAttribute("aria-invalid");
  input.setAttribute("aria-label", labelOf(field));
  const form = html("form", "row", input, html("button", "", `Set ${labelOf(field).toLowerCase()} and solve`));
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    solveWith(field.name, input.value);
  });
  return form;
}
