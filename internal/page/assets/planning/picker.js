// The ways to choose an input: drop a file, browse for one, or pick an example.

/** @import { ProblemName, Source } from "../../types.js" */

import { control, part } from "../dom.js";
import { number } from "../format.js";
import { readExample, readSource } from "./source.js";

const examples = [...part("examples").querySelectorAll("button")];

/** @param {(reading: Promise<Source>, problem?: ProblemName) => void} onPicked */
export function setUpPicker(onPicked) {
  /** @param {File | undefined} file */
  const pick = (file) => file && onPicked(readSource(file.name, file));

  const input = control("file", HTMLInputElement);
  input.addEventListener("change", () => {
    pick(input.files?.[0]);
    input.value = ""; // Choosing the same file again, once it is mended, must count as a change.
  });

  for (const example of examples) {
    const { file = "", problem } = example.dataset;
    example.addEventListener("click", () => onPicked(readExample(file), /** @type {ProblemName} */ (problem)));
  }

  for (const type of /** @type {const} */ (["dragover", "dragleave", "drop"])) {
    document.addEventListener(type, (event) => {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      part("drop").classList.toggle("inviting", type === "dragover");
      if (type === "drop") pick(event.dataTransfer.files[0]);
    });
  }
}

/** @param {Source} source */
export function showSource({ name, bytes, url }) {
  part("source-name").textContent = name;
  part("source-note").textContent = `${number(Math.ceil(bytes.size / 1000))} kB. Drop or choose another file`;
  for (const example of examples) example.ariaCurrent = String(url !== undefined && example.dataset.file === name);
}
