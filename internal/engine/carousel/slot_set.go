package carousel

import (
	"context"
	"math/bits"
)

// slotSet is the slots that one item takes in a short period, a bit for each, and its
// part of the objective.
type slotSet struct {
	slots uint64
	cost  float64
}

// scoreSlots returns the set of some slots, which hold a whole, positive number of
// transmissions, and by how many slots it misses the item's window. It takes O(packets).
func (m message) scoreSlots(slots uint64, period int) (set slotSet, lateness int64) {
	// again runs a transmission ahead of rest, into the next period.
	again, lap := slots, 0
	for range m.length {
		again &= again - 1
	}
	twiceArea, longest := 0, 0
	for rest := slots; rest != 0; again &= again - 1 {
		if again == 0 {
			again, lap = slots, period
		}
		at, next := bits.TrailingZeros64(rest), period+bits.TrailingZeros64(slots)
		rest &= rest - 1
		if rest != 0 {
			next = bits.TrailingZeros64(rest)
		}
		gap, round := next-at, lap+bits.TrailingZeros64(again)-at
		twiceArea += gap * (2*round + 2 - gap)
		longest = max(longest, round)
	}
	cost := (m.share*float64(twiceArea)/2 + m.cost*float64(bits.OnesCount64(slots))) / float64(period)
	return slotSet{slots: slots, cost: cost}, max(int64(longest)-m.window, 0)
}

// layOutSets makes a plan of each item's slots.
func layOutSets(ctx context.Context, c *catalogue, period int, sets []slotSet) Plan {
	var bursts []burst
	for item, set := range sets {
		for rest := set.slots; rest != 0; rest &= rest - 1 {
			bursts = append(bursts, burst{item: item, start: int64(bits.TrailingZeros64(rest)), slots: 1})
		}
	}
	return layOut(ctx, c, int64(period), bursts)
}
