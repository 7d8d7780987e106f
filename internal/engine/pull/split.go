package pull

import (
	"cmp"
	"context"
	"math/bits"
	"slices"

	"github.com/schedd/schedd/internal/engine/radix"
)

// placement gives the problem's numbers for a block's slots and pages.
type placement struct {
	slotIDs []int64
	pageIDs []int32
	// uncontended says that every slot has a channel for each page that it releases, so all
	// eager schedules are alike. Only then may the slots have idle time between them.
	uncontended bool
}

// splitter cuts a problem into blocks, in order of time, in O(requests + pages).
//
// It follows an upper limit on the pages that an eager plan can have waiting: each
// arrival adds one, up to the number of pages seen, and each slot takes one off per
// channel. A block ends when that reaches zero, or for Throughput when every deadline
// has passed. So the blocks have no more slots than the problem has requests.
type splitter struct {
	*Problem
	// coming holds the requests that are in no block yet, in order of time.
	coming []Request
	pages  []pageMark
	// looks counts the calls of uncontended.
	looks int32

	// The block at hand.
	place    placement
	arrivals []arrival
}

// pageMark holds a page's number and latest arrival in the last block that had it,
// and the last look that saw it.
type pageMark struct{ local, latest, look int32 }

func newSplitter(p *Problem) *splitter {
	// The blocks' placements are consecutive parts of one that has room for all.
	all := placement{slotIDs: make([]int64, 0, len(p.Requests)), pageIDs: make([]int32, 0, len(p.Requests))}
	return &splitter{Problem: p, coming: inOrderOfTime(p), pages: make([]pageMark, p.Pages), place: all}
}

// next returns the next block. Some request must be left.
func (s *splitter) next() (*block, placement) {
	s.place = placement{slotIDs: s.place.slotIDs[len(s.place.slotIDs):], pageIDs: s.place.pageIDs[len(s.place.pageIDs):]}
	s.arrivals = s.arrivals[:0]
	for s.uncontended() {
		s.addSlot(s.coming[0].At + 1)
	}
	s.place.uncontended = len(s.arrivals) > 0
	if !s.place.uncontended {
		backlog, lastDeadline := 0, s.coming[0].Deadline
		for slot, open := s.coming[0].At+1, true; open; slot++ {
			requests, pages := s.addSlot(slot)
			for _, r := range requests {
				lastDeadline = max(lastDeadline, r.Deadline)
			}
			backlog = min(backlog+pages, len(s.place.pageIDs)) - s.Channels
			open = backlog > 0 && (s.Goal != Throughput || slot < lastDeadline)
		}
	}
	return newBlock(s.Goal, s.Channels, int32(len(s.place.slotIDs)), len(s.place.pageIDs), s.arrivals), s.place
}

// uncontended reports whether there is a next slot with requests, and it has a channel for
// each page that they ask for.
func (s *splitter) uncontended() bool {
	s.looks++
	pages := 0
	for _, r := range s.coming {
		if r.At > s.coming[0].At || pages > s.Channels {
			break
		}
		if mark := &s.pages[r.Page]; mark.look != s.looks {
			mark.look = s.looks
			pages++
		}
	}
	return pages > 0 && pages <= s.Channels
}

// addSlot extends the block by a slot. It returns the requests that the slot
// releases, and the number of pages that they ask for.
func (s *splitter) addSlot(slot int64) (requests []Request, pages int) {
	release := int32(len(s.place.slotIDs))
	s.place.slotIDs = append(s.place.slotIDs, slot)
	n := 0
	for ; n < len(s.coming) && s.coming[n].At < slot; n++ {
		r := &s.coming[n]
		mark := &s.pages[r.Page]
		a := arrival{page: mark.local, release: release, window: 1, weight: r.Weight}
		if s.Goal.NeedsDeadlines() {
			a.window = r.Deadline - r.At
		}
		if ids := s.place.pageIDs; int(a.page) >= len(ids) || int(ids[a.page]) != r.Page {
			a.page, mark.local = int32(len(ids)), int32(len(ids))
			s.place.pageIDs = append(s.place.pageIDs, int32(r.Page))
			pages++
		} else if twin := &s.arrivals[mark.latest]; twin.release < release {
			pages++
		} else if twin.window == a.window {
			twin.weight += a.weight
			continue
		}
		mark.latest, s.arrivals = int32(len(s.arrivals)), append(s.arrivals, a)
	}
	requests, s.coming = s.coming[:n], s.coming[n:]
	return requests, pages
}

// inOrderOfTime returns the requests by slot, those of one slot in the problem's
// order. It takes linear time, and copies nothing if they are in order already.
func inOrderOfTime(p *Problem) []Request {
	bySlot := func(a, b Request) int { return cmp.Compare(a.At, b.At) }
	if slices.IsSortedFunc(p.Requests, bySlot) {
		return p.Requests
	}
	first := slices.MinFunc(p.Requests, bySlot).At
	width := bits.Len64(uint64(slices.MaxFunc(p.Requests, bySlot).At - first))
	order := radix.Order(context.Background(), len(p.Requests), width, func(i int) uint64 { return uint64(p.Requests[i].At - first) })
	sorted := make([]Request, len(order))
	for k, i := range order {
		sorted[k] = p.Requests[i]
	}
	return sorted
}
