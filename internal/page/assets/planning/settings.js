// The settings form, whose controls are named after query parameters. A hidden one holds a list as JSON.

/** @import { ProblemName, Source, Submission } from "../../types.js" */
/** @typedef {HTMLInputElement | HTMLSelectElement} Field */

import { control, part } from "../dom.js";

const form = control("settings", HTMLFormElement);
const problemChoice = control("problem", HTMLSelectElement);
const fields = /** @type {Field[]} */ ([...form.querySelectorAll("[name]")]);
const placeholders = new Map(fields.map((field) => [field, field.getAttribute("placeholder") ?? ""]));

export const chosenProblem = () => /** @type {ProblemName} */ (problemChoice.value);

let onSubmit = () => {};

/** @param {() => void} submit */
export function setUpSettings(submit) {
  onSubmit = submit;
  part("zones").append(...Intl.supportedValuesOf("timeZone").map((zone) => new Option(zone)));
  problemChoice.addEventListener("change", showFieldsOfProblem);
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    onSubmit();
  });
  showFieldsOfProblem();
}

/**
 * Fills the form from a source.
 * @param {Source} source
 * @param {ProblemName} problem
 * @param {boolean} keep whether what has been typed stays, where the source has nothing to say
 */
export function loadSettings(source, problem, keep) {
  if (!keep) form.reset();
  problemChoice.value = problem;
  for (const field of fields) {
    const own = ownValue(source, field);
    if (own) field.value = own;
    // Emptying a field brings back the file's value, as the query cannot unset it.
    if (field instanceof HTMLInputElement) field.placeholder = own || (placeholders.get(field) ?? "");
  }
  part("table-settings").hidden = source.fields !== undefined;
  control("solve", HTMLButtonElement).disabled = false;
  showFieldsOfProblem();
}

/**
 * Puts into the query whatever differs from the source.
 * @param {Source} source
 * @returns {Submission}
 */
export function submissionOf(source) {
  const query = new URLSearchParams();
  /** @type {Submission["settings"]} */
  const settings = {};
  for (const field of fields.filter(applies)) {
    const own = ownValue(source, field);
    const typed = field.value.trim();
    const value = typed === "[]" && !own ? "" : typed || own;
    if (value !== own) query.set(field.name, value);
    if (value) settings[field.name] = value;
  }
  return { problem: chosenProblem(), source, query, settings };
}

/**
 * Returns the control of a parameter, if the chosen problem and source have it.
 * @param {string | undefined} name
 */
export const fieldNamed = (name) => fields.find((field) => field.name === name && applies(field));

/** @param {Field} field */
export const labelOf = (field) => (field.closest("label") ?? field.closest("details")?.querySelector("summary"))?.firstChild?.textContent?.trim() ?? field.name;

/**
 * @param {string} name
 * @param {string} value
 */
export function solveWith(name, value) {
  const field = fieldNamed(name);
  if (field) field.value = value;
  onSubmit();
}

/**
 * Marks these fields as being at fault, and no others.
 * @param {Field[]} faulty
 */
export function markFields(faulty) {
  for (const field of fields) field.setAttribute("aria-invalid", String(faulty.includes(field)));
  for (const field of faulty) field.closest("details")?.setAttribute("open", "");
}

/** @param {Field} field */
const applies = (field) => !field.parentElement?.closest("[hidden]");

/**
 * @param {Source} source
 * @param {Field} field
 */
function ownValue(source, field) {
  const value = source.fields?.[field.name];
  if (Array.isArray(value) && field.hidden) return JSON.stringify(value);
  return typeof value === "string" || typeof value === "number" ? String(value) : "";
}

function showFieldsOfProblem() {
  for (const element of form.querySelectorAll("[data-for]")) {
    element.toggleAttribute("hidden", element.getAttribute("data-for") !== chosenProblem());
  }
}
