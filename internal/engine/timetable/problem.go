// Package timetable schedules many queues of bookings on shared channels.
//
// The problem is NP-hard, so the answer is an anytime search with a proven bound:
//
//   - Only busy periods are laid out in slots, and each is searched by itself where
//     nothing ties it to the others (busy.go, search.go).
//   - Prices on the channels in each slot leave a shortest path per queue, and the
//     best prices give the bound of the time-indexed linear program (paths.go,
//     pricing.go). All of it is in whole numbers.
//   - A beam search walks through the slots, ranking partial plans by that bound. A
//     beam that never overflows is a complete branch and bound (beam.go).
//   - A fine grid is approached through coarse timelines, which come in pairs: one
//     whose plans are real, and one whose bounds are true (ladder.go, campaign.go).
//
// Package pull has priced paths and a beam too, made for broadcasts of exactly one slot.
// The two share the search for prices, in package priced, and no more. Here a stream
// holds a channel over many slots, so it pays for a range of prices, and a state of the
// beam also says when each running stream ends.
package timetable

import "math"

// Never is the Latest or Pin that does not exist, and Unlimited is the MaxStreams
// that does not restrict.
const (
	Never     = math.MaxInt64
	Unlimited = math.MaxInt64
)

// Problem asks for streams that serve every group at the least cost:
// Σ weight × wait + StreamCost × streams.
//
// Total weight × the span of a sensible plan, plus StreamCost × groups, must be
// at most 2^60.
type Problem struct {
	Queues []Queue
	// Vacancies are ascending. The first is from math.MinInt64, and the last has
	// at least one channel.
	Vacancies []Vacancy
	// Grid is at least 1. Streams start on its multiples.
	Grid       int64
	StreamCost int64
	MaxStreams int64
}

// Queue is the demand that one run of streams serves: a title, or the part of it
// up to a stream that is already fixed.
type Queue struct {
	// Title is the caller's name for the queue.
	Title    int
	Duration int64
	// Groups are not empty, and have distinct, ascending times on the grid.
	Groups []Group
	// Pin is the start of a fixed stream, later than every group, that serves
	// whoever still waits at no cost in channels or streams; or Never.
	Pin int64
}

// Group is served by the first stream of its queue that starts from At on, which
// must be no later than Latest.
type Group struct {
	At, Weight, Latest int64
}

// Vacancy says how many channels are free from a tick on, until the next Vacancy.
type Vacancy struct {
	From     int64
	Channels int
}

// Stream is one showing. It holds a channel for its queue's duration.
type Stream struct {
	Queue int
	Start int64
}

// AppendGroup adds a group that is no earlier than the others, and merges it into
// the last if their times are equal.
func AppendGroup(groups []Group, g Group) []Group {
	if n := len(groups); n > 0 && groups[n-1].At == g.At {
		last := &groups[n-1]
		last.Weight, last.Latest = last.Weight+g.Weight, min(last.Latest, g.Latest)
		return groups
	}
	return append(groups, g)
}

// costOf returns the cost of a plan, whose streams are in order of start.
func (p *Problem) costOf(streams []Stream) int64 {
	cost, served := p.StreamCost*int64(len(streams)), make([]int, len(p.Queues))
	serve := func(q int, start int64) {
		for groups := p.Queues[q].Groups; served[q] < len(groups) && groups[served[q]].At <= start; served[q]++ {
			cost += groups[served[q]].Weight * (start - groups[served[q]].At)
		}
	}
	for _, s := range streams {
		serve(s.Queue, s.Start)
	}
	for q := range p.Queues {
		serve(q, p.Queues[q].Pin)
	}
	return cost
}
