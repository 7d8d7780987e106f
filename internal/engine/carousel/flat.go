package carousel

// flatPlan sends each item once per period, in the order given, in O(items). An
// item that does not fit on one channel goes on at the start of the next, which is
// McNaughton's wrap-around rule. The period must be at least shortestPeriod; then
// no item meets itself, and each has a worst service of period + 1.
func flatPlan(c *catalogue, period int64) Plan {
	runs := make([]Run, 0, len(c.items)+c.channels)
	plan := Plan{Period: period}
	room := period
	closeChannel := func() {
		plan.Channels = append(plan.Channels, runs[:len(runs):len(runs)])
		runs, room = runs[len(runs):], period
	}
	for i, m := range c.items {
		for sent := int64(0); sent < m.length; {
			slots := min(m.length-sent, room)
			runs = append(runs, Run{Item: i, Slots: slots, FirstPacket: sent})
			sent += slots
			if room -= slots; room == 0 {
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
