// Lists what the service assumed about the input.

import { button, html, part } from "../dom.js";
import { fieldNamed, solveWith } from "./settings.js";

/** @param {string[]} warnings */
export function showWarnings(warnings) {
  part("warnings").replaceChildren(...warnings.map((warning) => html("li", "", warning, ...zoneOffer(warning))));
  part("assumed").hidden = warnings.length === 0;
}

/**
 * Offers the browser's zone where times were read as UTC for want of one.
 * @param {string} warning
 */
function zoneOffer(warning) {
  const zone = Intl.DateTimeFormat().resolvedOptions().timeZone;
  const wanted = warning.includes("set timezone") && zone !== "UTC" && fieldNamed("timezone");
  return wanted ? [" ", button(`Use ${zone}`, () => solveWith("timezone", zone))] : [];
}
