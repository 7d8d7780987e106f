package timetable

import (
	"slices"
	"sort"

	"github.com/schedd/schedd/internal/engine"
	"github.com/schedd/schedd/internal/engine/arith"
	"github.com/schedd/schedd/internal/engine/pacing"
)

// part is a problem that can be solved by itself, with the ticks that its plans need.
type part struct {
	Problem
	period
	// original gives each queue's index in the problem that was split, ascending.
	original []int
}

// split cuts a problem into independent parts, in order of time. Where streams are free and
// there is a channel for every group, it returns the streams instead. If the meter stops
// it, the results mean nothing.
func split(p *Problem, work *pacing.Meter) (parts []part, obvious []Stream) {
	const noPart = -1
	periods := joinTied(p, busyPeriods(p, work))
	streamsAreFree := p.StreamCost == 0 && !p.capped()
	partOf := make([]int32, len(periods))
	for i, period := range periods {
		partOf[i] = noPart
		if !streamsAreFree || !period.roomy {
			partOf[i] = int32(len(parts))
			parts = append(parts, part{Problem: *p, period: period})
			parts[partOf[i]].Queues = nil
		}
	}
	onGrid := p.channelsChangeOnGrid()
	for q, queue := range p.Queues {
		work.Spent += groupWork * int64(len(queue.Groups))
		if !work.Proceed() {
			return nil, nil
		}
		if onGrid {
			// This changes no plan, and equal durations share their tables.
			queue.Duration = arith.NextMultiple(queue.Duration, p.Grid)
		}
		for rest := queue.Groups; len(rest) > 0; {
			i := sort.Search(len(periods), func(i int) bool { return periods[i].firstStart() > rest[0].At }) - 1
			n := sort.Search(len(rest), func(g int) bool { return rest[g].At > periods[i].lastStart() })
			queue.Groups, rest = rest[:n], rest[n:]
			if partOf[i] == noPart {
				obvious = appendStreamsOnArrival(obvious, q, queue.Groups)
				continue
			}
			own := &parts[partOf[i]]
			own.Queues, own.original = append(own.Queues, queue), append(own.original, q)
		}
	}
	return parts, obvious
}

func appendStreamsOnArrival(streams []Stream, queue int, groups []Group) []Stream {
	for i, g := range groups {
		if i == 0 || groups[i-1].At < g.At {
			streams = append(streams, Stream{Queue: queue, Start: g.At})
		}
	}
	return streams
}

func (p *Problem) channelsChangeOnGrid() bool {
	for _, class := range p.Classes {
		if slices.ContainsFunc(class.Vacancies[1:], func(v Vacancy) bool { return v.From%p.Grid != 0 }) ||
			slices.ContainsFunc(class.Closures, func(c Closure) bool { return c.From%p.Grid != 0 }) {
			return false
		}
	}
	return true
}

// joinTied joins periods, in place, wherever a group might do well to wait for a stream
// of the next: under a cap, or if that wait costs less than a stream.
func joinTied(p *Problem, periods []period) []period {
	joined, capped := periods[:min(len(periods), 1)], p.capped()
	for _, next := range periods[len(joined):] {
		last := &joined[len(joined)-1]
		if !capped && last.lightest*(next.firstStart()-last.lastStart()) >= p.StreamCost {
			joined = append(joined, next)
			continue
		}
		*last = period{
			spans:     append(last.spans, next.spans...),
			ruleTicks: append(slices.Clip(last.ruleTicks), next.ruleTicks...),
			lightest:  min(last.lightest, next.lightest),
		}
	}
	return joined
}

// shareOut gives each part those of some ordered streams that start within it, for its queues.
func shareOut(streams []Stream, parts []part) [][]Stream {
	shares := make([][]Stream, len(parts))
	i := 0
	for _, s := range streams {
		for i < len(parts) && parts[i].lastStart() < s.Start {
			i++
		}
		if i == len(parts) {
			break
		}
		queue, found := slices.BinarySearch(parts[i].original, s.Queue)
		if found && s.Start >= parts[i].firstStart() {
			shares[i] = append(shares[i], Stream{Queue: queue, Class: s.Class, Start: s.Start})
		}
	}
	return shares
}

// lattices returns a step that divides the distance between any two starts of a
// plan whose streams start as early as they can, and a number that divides the
// cost of such a plan. That is 0 if every plan is free.
func (p *part) lattices() (step, cost int64) {
	origin := p.firstStart()
	var weights, pins, penalties int64
	for _, tick := range p.ruleTicks {
		step = arith.GCD(step, tick-origin)
	}
	for _, q := range p.Queues {
		step = arith.GCD(step, arith.NextMultiple(q.Duration, p.Grid))
		for _, g := range q.Groups {
			step = arith.GCD(step, g.At-origin)
			weights = arith.GCD(weights, g.Weight)
			penalties = arith.GCD(penalties, g.Penalty)
		}
		if q.Pin != engine.NoLimit {
			pins = arith.GCD(pins, q.Pin-origin)
		}
	}
	return step, arith.GCD(arith.GCD(weights*arith.GCD(step, pins), p.StreamCost), penalties)
}
