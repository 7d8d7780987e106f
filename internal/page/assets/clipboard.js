// Copies what an element says.

/**
 * Returns what to tell the user.
 * @param {HTMLElement} element
 */
export async function copyText(element) {
  try {
    await navigator.clipboard.writeText(element.textContent ?? "");
    return "Copied";
  } catch {
    // Browsers keep the clipboard from pages that are served without TLS.
    getSelection()?.selectAllChildren(element);
    return "Selected; copy it with the keyboard";
  }
}
