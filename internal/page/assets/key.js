// The API key: its form, and its place in the tab's storage.

import { control, part } from "./dom.js";

const item = "schedd-api-key";
const panel = control("key-panel", HTMLDetailsElement);
const input = control("key", HTMLInputElement);

/** A key counts once it is entered: an open schedule is read while another is being typed. */
let entered = "";

export const apiKey = () => entered;

export function askForKey() {
  panel.open = true;
  input.focus();
  input.select();
}

/** @param {() => void} onEntered */
export function setUpKey(onEntered) {
  withStorage((storage) => (entered = input.value = storage.getItem(item) ?? ""));
  part("key-form").addEventListener("submit", (event) => {
    event.preventDefault();
    entered = input.value.trim();
    withStorage((storage) => storage.setItem(item, apiKey()));
    panel.open = false;
    panel.querySelector("summary")?.focus();
    onEntered();
  });
}

/** @param {(storage: Storage) => void} use */
function withStorage(use) {
  try {
    use(sessionStorage);
  } catch {
    // Where the browser forbids storage, the key lasts as long as the page.
  }
}
