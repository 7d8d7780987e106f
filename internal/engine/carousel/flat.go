package carousel

// flatPlan sends each item once per period, in the order given, in O(items). An
// item that does not fit on one channel goes on at the start of the next, which is
// McNaughton's wrap-around rule. No plan has a shorter period, and every item has
// a worst service of period + 1.
func flatPlan(c *catalogue) Plan {
	return wrapAround(len(c.items), c.shortestPeriod(), func(i int) int64 { return c.items[i].length })
}

// wrapAround fills one channel after another with so many packets of each item.
// No item meets itself unless it has more packets than the period has slots.
func wrapAround(items int, period int64, packets func(item int) int64) Plan {
	runs := make([]Run, 0, items+1)
	plan := Plan{Period: period}
	room := period
	closeChannel := func() {
		plan.Channels = append(plan.Channels, runs[:len(runs):len(runs)])
		runs, room = runs[len(runs):], period
	}
	for i := range items {
		for sent, all := int64(0), packets(i); sent < all; {
			slots := min(all-sent, room)
			runs = append(runs, Run{Item: i, Slots: slots, FirstPacket: sent})
			sent += slots
			room -= slots
			if room == 0 {
				closeChannel()
			}
		}
	}
	if room < period {
		runs = append(runs, Run{Item: Idle, Slots: room})
		closeChannel()
	}
	return plan
}
