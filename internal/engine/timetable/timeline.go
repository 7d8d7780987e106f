package timetable

import (
	"cmp"
	"maps"
	"slices"

	"github.com/schedd/schedd/internal/engine/arith"
	"github.com/schedd/schedd/internal/engine/pacing"
)

// ticks returns how many starts a timeline with this step has, leaving aside those
// that deadlines and vacancies add.
func (p *part) ticks(step int64) (n int64) {
	for _, s := range p.spans {
		n += (s.to-s.from)/step + 1
	}
	return n
}

// evenStarts returns every tick of the spans at a step.
func (p *part) evenStarts(step int64) []int64 {
	starts := make([]int64, 0, p.ticks(step))
	for _, s := range p.spans {
		for tick := s.from; tick <= s.to; tick += step {
			starts = append(starts, tick)
		}
	}
	return starts
}

// coarseStarts returns fewer starts than an optimal plan may need. Beside the even
// ones, it keeps the ends of spans, the changes of vacancy, and the groups that
// cannot wait a step.
func (p *part) coarseStarts(step int64) []int64 {
	starts := p.evenStarts(step)
	for _, s := range p.spans {
		starts = append(starts, s.to)
	}
	for _, v := range p.changes() {
		starts = append(starts, arith.NextMultiple(v.From, p.Grid))
	}
	for _, q := range p.Queues {
		for _, g := range q.Groups {
			if g.Latest < g.At+step {
				starts = append(starts, g.At)
			}
		}
	}
	slices.Sort(starts)
	return slices.Compact(starts)
}

// echoStarts returns every tick of the spans at which a stream can start as early
// as it can: arrivals, changes of vacancy, and the ends of streams that start at
// such a tick. It returns nil if there are more than limit, or the meter stops it.
func (p *part) echoStarts(limit int, work *pacing.Meter) []int64 {
	known := map[int64]bool{}
	var starts []int64
	add := func(tick int64) {
		i, _ := slices.BinarySearchFunc(p.spans, tick, func(s span, tick int64) int { return cmp.Compare(s.to, tick) })
		if i < len(p.spans) && p.spans[i].from <= tick && len(starts) <= limit && !known[tick] {
			known[tick], starts = true, append(starts, tick)
		}
	}
	for _, v := range p.changes() {
		add(arith.NextMultiple(v.From, p.Grid))
	}
	for _, q := range p.Queues {
		for _, g := range q.Groups {
			add(g.At)
		}
	}
	durations := p.durations()
	for i := 0; i < len(starts) && len(starts) <= limit; i++ {
		if work.Spent += 12 * int64(len(durations)); !work.Proceed() {
			return nil
		}
		for _, duration := range durations {
			add(starts[i] + arith.NextMultiple(duration, p.Grid))
		}
	}
	if len(starts) > limit {
		return nil
	}
	slices.Sort(starts)
	return starts
}

// durations returns the distinct durations, ascending.
func (p *Problem) durations() []int64 {
	distinct := map[int64]bool{}
	for _, q := range p.Queues {
		distinct[q.Duration] = true
	}
	return slices.Sorted(maps.Keys(distinct))
}

// slotsAt returns a timeline on which streams start at the given ticks. Channels
// are counted there, and wherever the vacancy changes in between.
func (p *part) slotsAt(starts []int64) []slot {
	changes, most := p.changes(), p.groups()
	slots := make([]slot, 0, len(starts)+len(changes))
	channels := p.Vacancies[p.vacancyAt(p.spans[0].from)].Channels
	for len(starts)+len(changes) > 0 {
		s := slot{closed: len(starts) == 0 || len(changes) > 0 && changes[0].From < starts[0]}
		if s.closed {
			s.start = changes[0].From
		} else {
			s.start, starts = starts[0], starts[1:]
		}
		if len(changes) > 0 && changes[0].From == s.start {
			channels, changes = changes[0].Channels, changes[1:]
		}
		s.instant, s.channels = s.start, int32(min(channels, most))
		slots = append(slots, s)
	}
	return slots
}

// relaxedSlots returns a timeline that counts channels only once a step, and lets
// streams start at any tick of the spans. No real plan is cheaper than its best.
func (p *part) relaxedSlots(step int64) []slot {
	slots, most := make([]slot, 0, p.ticks(step)), p.groups()
	for _, s := range p.spans {
		for tick := s.from; tick <= s.to; tick += step {
			instant := min(tick+step-p.Grid, s.to)
			slots = append(slots, slot{start: tick, instant: instant, channels: int32(min(p.Vacancies[p.vacancyAt(instant)].Channels, most))})
		}
	}
	return slots
}

// carryPrices moves prices from one model to another. Each old slot's price is
// shared among the new slots that start within it, or goes to the one it is in.
func carryPrices(prices []int64, from, to *model) []int64 {
	carried := make([]int64, len(to.slots), len(to.slots)+1)
	scale := float64(to.unit) / float64(from.unit)
	width := func(t int) float64 {
		if t+1 == len(to.slots) {
			return 1
		}
		return float64(to.slots[t+1].start - to.slots[t].start)
	}
	next := 0
	for old := range from.slots {
		first, total := next, 0.0
		for ; next < len(to.slots) && (old+1 == len(from.slots) || to.slots[next].start < from.slots[old+1].start); next++ {
			total += width(next)
		}
		price := float64(prices[old]) * scale
		if first == next {
			carried[max(first-1, 0)] += int64(price)
		}
		for t := first; t < next; t++ {
			carried[t] += int64(price * width(t) / total)
		}
	}
	if from.capped && to.capped {
		carried = append(carried, int64(float64(prices[len(from.slots)])*scale))
	}
	return carried
}
