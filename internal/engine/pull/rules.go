package pull

import (
	"slices"

	"github.com/schedd/schedd/internal/engine/pacing"
)

// rules are the algorithms that pick each slot's pages from the requests that wait.
var rules = []string{FIFO, LWF, RxW, MRF, EDF}

// queue ranks the pages that requests wait for.
type queue interface {
	// join adds an arrival, in the slot of its release.
	join(i int32)
	// clear says that a page has been sent.
	clear(page int32)
	// top returns the page to send next, if anybody waits.
	top(slot int32) (page int32, ok bool)
}

// backlog says who waits: for each page, the arrivals from oldest up to released.
// Some of them may have lapsed.
type backlog struct {
	*block
	oldest, released []int32
}

// dropLapsed moves past a page's oldest arrivals while they have lapsed, and
// reports whether one is left.
func (w *backlog) dropLapsed(page, slot int32) bool {
	for w.oldest[page] < w.released[page] && w.lapsed(w.oldest[page], slot) {
		w.oldest[page]++
	}
	return w.oldest[page] < w.released[page]
}

// followRule returns the eager schedule that a rule makes, or nil if it is stopped.
// For Throughput, every rule ignores requests whose deadline has passed.
//
// Booked broadcasts go first, unless nobody waits for them, and the rule fills the
// channels that they leave. No request is then served later than they would serve it.
func (b *block) followRule(rule string, booked schedule, m *pacing.Meter) schedule {
	w := &backlog{block: b, oldest: slices.Clone(b.first), released: slices.Clone(b.first)}
	var q queue
	if rule == FIFO || rule == EDF {
		q = &requestQueue{backlog: w, byDeadline: rule == EDF}
	} else {
		q = newPageQueue(w, rule)
	}
	s := make(schedule, 0, min(len(b.arrivals), int(b.slots)*b.channels))
	send := func(page, slot int32) {
		s, w.oldest[page] = append(s, airing{slot, page}), w.released[page]
		q.clear(page)
		m.Spend(eventWork)
	}
	coming := b.byRelease
	for slot := range b.slots {
		for ; len(coming) > 0 && b.arrivals[coming[0]].release == slot && m.Spend(eventWork); coming = coming[1:] {
			w.released[b.arrivals[coming[0]].page]++
			q.join(coming[0])
		}
		full := len(s) + b.channels
		for ; len(booked) > 0 && booked[0].slot == slot; booked = booked[1:] {
			if w.dropLapsed(booked[0].page, slot) {
				send(booked[0].page, slot)
			}
		}
		for len(s) < full && !m.Stopped() {
			page, ok := q.top(slot)
			if !ok {
				break
			}
			send(page, slot)
		}
		if m.Stopped() {
			return nil
		}
	}
	return s
}
