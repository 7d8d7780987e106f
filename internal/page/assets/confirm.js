// Asks before something that cannot be undone.

import { control, part } from "./dom.js";

const dialog = control("confirm", HTMLDialogElement);

addEventListener("hashchange", () => dialog.close());

export const isAsking = () => dialog.open;

/**
 * @param {string} question
 * @param {string} action the label of the button that agrees
 * @param {(Node | string)[]} consequences
 * @returns {Promise<boolean>}
 */
export function confirmed(question, action, ...consequences) {
  part("confirm-question").textContent = question;
  part("confirm-yes").textContent = action;
  part("confirm-body").replaceChildren(...consequences);
  dialog.returnValue = "";
  dialog.showModal();
  return new Promise((answer) => dialog.addEventListener("close", () => answer(dialog.returnValue === "yes"), { once: true }));
}

part("confirm-yes").addEventListener("click", () => dialog.close("yes"));
part("confirm-no").addEventListener("click", () => dialog.close());
