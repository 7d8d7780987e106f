package pull

import "math"

// nobody is the index, and never the slot, that does not exist.
const nobody, never = -1, math.MaxInt32

// block is a stretch of slots whose requests compete with no others.
// Slots and pages are numbered from 0 within it.
//
// Sending a page that somebody waits for never harms any goal, so some optimal plan
// is eager: it leaves no channel idle while a request waits. Every eager plan has
// finished with a block's requests by the block's last slot.
type block struct {
	goal     Goal
	channels int
	slots    int32
	// arrivals are by page, then release. Those of a page lie at first[page]:first[page+1].
	arrivals []arrival
	first    []int32
	// byRelease lists the indices of the arrivals in order of time.
	byRelease []int32
}

// arrival stands for the requests that share a page, a slot and a deadline.
type arrival struct {
	page int32
	// release is the first slot that can serve them.
	release int32
	// window is the number of slots from release to the deadline, both included,
	// or 1 for a goal with no deadlines. So MaxResponse is a DelayFactor too.
	window int64
	weight int64
}

// airing is a broadcast within a block.
type airing struct{ slot, page int32 }

// schedule is a block's plan, in order of slots.
type schedule []airing

// newBlock groups arrivals, which are in order of release and use every page below pages.
func newBlock(goal Goal, channels int, slots int32, pages int, inOrder []arrival) *block {
	b := &block{
		goal: goal, channels: channels, slots: slots,
		arrivals: make([]arrival, len(inOrder)), first: make([]int32, pages+2), byRelease: make([]int32, len(inOrder)),
	}
	for _, a := range inOrder {
		b.first[a.page+2]++
	}
	for page := range pages {
		b.first[page+2] += b.first[page+1]
	}
	for k, a := range inOrder {
		next := &b.first[a.page+1]
		b.arrivals[*next], b.byRelease[k] = a, *next
		*next++
	}
	b.first = b.first[:pages+1]
	return b
}

func (b *block) pages() int { return len(b.first) - 1 }

// due returns the last slot of the block that is on time for an arrival.
func (b *block) due(i int32) int32 {
	a := &b.arrivals[i]
	return int32(min(int64(a.release)+a.window, int64(b.slots)) - 1)
}

// lapsed reports whether an arrival no longer counts in a slot.
func (b *block) lapsed(i, slot int32) bool { return b.goal == Throughput && b.due(i) < slot }

// gapEnd returns the release of the page's next arrival, or the end of the block.
// Arrival i is the latest that a broadcast from its release up to there serves.
func (b *block) gapEnd(i int32) int32 {
	if i+1 < b.first[b.arrivals[i].page+1] {
		return b.arrivals[i+1].release
	}
	return b.slots
}

func (b *block) weight() (total int64) {
	for _, a := range b.arrivals {
		total += a.weight
	}
	return total
}

// doubled returns the block with twice the channels.
func (b *block) doubled() *block {
	twice := *b
	twice.channels *= 2
	return &twice
}

// cost returns what the searches minimise: the objective, or for Throughput the
// weight that is missed. For the other goals, s must serve every arrival.
func (b *block) cost(s schedule) ratio {
	cost := whole(0)
	if b.goal == Throughput {
		cost.num = b.weight()
	}
	next := append([]int32(nil), b.first...)
	for _, sent := range s {
		i := next[sent.page]
		for ; i < b.first[sent.page+1] && b.arrivals[i].release <= sent.slot; i++ {
			a := &b.arrivals[i]
			switch response := int64(sent.slot-a.release) + 1; {
			case b.goal == TotalResponse:
				cost.num += a.weight * response
			case b.goal.worstCase():
				cost = cost.atLeast(ratio{response, a.window})
			case response <= a.window:
				cost.num -= a.weight
			}
		}
		next[sent.page] = i
	}
	return cost
}
