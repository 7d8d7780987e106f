package carousel

// newGreedyRule is the paper's Algorithm 2: a slot carries the items with the
// highest positive values of pᵢτᵢ × age − cᵢ, one for each channel. An item's age is
// the time since the packet that it sends next was last sent. In the long run the
// objective is at most 2 × bound − 3/2 (Theorem 3).
//
// The values are lines in time, so a kinetic tournament finds the highest in
// amortised O(log² items) per packet. Memory is O(packets of all items).
func newGreedyRule(c *catalogue, r relaxation) slotRule {
	// lastSent holds each item's packets in turn; next is the item's place in it.
	lastSent := make([]int64, c.packets)
	first, next := make([]int64, len(c.items)), make([]int64, len(c.items))
	urgency := func(i int) line {
		m := c.items[i]
		return line{slope: m.share * r.intervals[i] / float64(m.length), since: lastSent[first[i]+next[i]], debt: m.cost}
	}
	for i := 1; i < len(first); i++ {
		first[i] = first[i-1] + c.items[i-1].length
	}
	race := newTournament(len(c.items), urgency)
	return func(picked []int) []int {
		race.tick()
		for len(picked) < c.channels && race.lines[race.leader()].at(race.now) > 0 {
			if picked = append(picked, race.leader()); len(picked) < c.channels {
				race.set(race.leader(), withdrawn)
			}
		}
		for _, i := range picked {
			lastSent[first[i]+next[i]] = race.now
			next[i] = (next[i] + 1) % c.items[i].length
			race.set(i, urgency(i))
		}
		return picked
	}
}
