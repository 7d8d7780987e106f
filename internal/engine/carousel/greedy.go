package carousel

import (
	"math/bits"

	"github.com/schedd/schedd/internal/engine/kinetic"
)

// newGreedyRule is the paper's Algorithm 2: a slot carries the items with the
// highest positive values of pᵢτᵢ × age − cᵢ, one for each channel. An item's age is
// the time since the packet that it sends next was last sent. In the long run the
// objective is at most 2 × bound − 3/2 (Theorem 3).
//
// The values are lines in time, so a kinetic tournament finds the highest in
// amortised O(log² items) per packet. Memory is O(packets of all items).
func newGreedyRule(c *catalogue, r relaxation) slotRule {
	// lastSent holds each item's packets in turn; next is the item's place in it.
	lastSent := make([]int32, c.packets)
	first, next := make([]int64, len(c.items)), make([]int64, len(c.items))
	for i := 1; i < len(first); i++ {
		first[i] = first[i-1] + c.items[i-1].length
	}
	// With a power of two of players, ties go to the first item.
	race := kinetic.New[float64](1 << bits.Len(uint(len(c.items)-1)))
	enter := func(i int) {
		m := &c.items[i]
		race.Enter(int32(i), kinetic.Line[float64]{Base: -m.cost, Slope: m.share * r.intervals[i] / float64(m.length), Since: lastSent[first[i]+next[i]]})
	}
	for i := range c.items {
		enter(i)
	}
	var now int32
	return func(picked []int) []int {
		now++
		for len(picked) < c.channels {
			leader, value, ok := race.Leader(now)
			if !ok || value <= 0 {
				break
			}
			picked = append(picked, int(leader))
			race.Withdraw(leader)
		}
		for _, i := range picked {
			lastSent[first[i]+next[i]] = now
			next[i] = (next[i] + 1) % c.items[i].length
			enter(i)
		}
		return picked
	}
}
