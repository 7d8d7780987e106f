// Lists the bookings that a plan declines.

/** @import { MulticastResult } from "../../types.js" */

import { part } from "../dom.js";
import { Table } from "../table.js";

const reasons = {
  no_window: "Its title may not start in time",
  no_channel: "No channel is free in time",
  not_worth_a_stream: "It is not worth a stream",
};

const table = new Table(part("refused-bookings"), "Refused bookings");

/** @param {NonNullable<MulticastResult["declined"]>} declined */
export function showRefusals(declined) {
  table.rewind();
  table.show(["Booking", "Why"], declined, ({ booking, index, reason }) => ({ key: String(index), cells: [booking ?? `Entry ${index + 1}`, reasons[reason]] }));
  part("refusals").hidden = declined.length === 0;
}
