// The addresses at which calendars and players read a schedule.

/** @import { Desk } from "../../types.js" */

import { explain } from "../api.js";
import { copyText } from "../clipboard.js";
import { confirmed } from "../confirm.js";
import { part, partOf, write } from "../dom.js";

const status = part("feeds-status");
const fault = part("feeds-fault");

export function resetFeeds() {
  status.textContent = fault.textContent = "";
}

/** @param {Desk} desk */
export function showFeeds(desk) {
  const { calls, schedule } = desk;
  const hasAddresses = schedule.settings.lineup?.some(({ url }) => url) ?? false;
  for (const feed of part("feeds").querySelectorAll("li")) {
    const format = feed.dataset.feed ?? "";
    const address = partOf(feed, "address");
    write(address, calls.feedUrl(format, schedule.feed_token).href);
    partOf(feed, "copy").onclick = async () => (status.textContent = await copyText(address));
    feed.hidden = format === "m3u" && !hasAddresses;
  }
  part("no-playlist").hidden = hasAddresses;
  part("replace-token").onclick = () => replaceToken(desk);
}

/** @param {Desk} desk */
async function replaceToken({ calls, refresh }) {
  if (!(await confirmed("Replace the feed links?", "Replace them", "The old links stop working at once, in every calendar and player that has them."))) return;
  resetFeeds();
  try {
    await calls.replaceFeedToken();
    status.textContent = "The old links no longer work";
  } catch (error) {
    fault.textContent = explain(error);
  }
  refresh();
}
