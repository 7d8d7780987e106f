package timetable

import (
	"cmp"
	"slices"
	"sort"

	"github.com/schedd/schedd/internal/engine/arith"
	"github.com/schedd/schedd/internal/engine/pacing"
)

// slot is a step of a timeline.
type slot struct {
	// start is when streams may start, and instant is when the channels are counted.
	// They are equal, except in a relaxed timeline; there a slot stands for every
	// start from the one to the other.
	start, instant int64
	// closed slots count channels, but start no stream.
	closed bool
}

// timeline lists slots in order of time.
type timeline []slot

// from returns the first slot whose instant is no earlier than a tick.
func (l timeline) from(tick int64) int32 {
	return int32(sort.Search(len(l), func(t int) bool { return l[t].instant >= tick }))
}

// startingBy counts the slots that start no later than a tick.
func (l timeline) startingBy(tick int64) int32 {
	return int32(sort.Search(len(l), func(t int) bool { return l[t].start > tick }))
}

// ticks returns how many starts a timeline with this step has, leaving aside those
// that deadlines and rules add.
func (p *part) ticks(step int64) (n int64) {
	for _, s := range p.spans {
		n += (s.To-s.From)/step + 1
	}
	return n
}

// evenStarts returns every tick of the spans at a step.
func (p *part) evenStarts(step int64) []int64 {
	starts := make([]int64, 0, p.ticks(step))
	for _, s := range p.spans {
		for tick := s.From; tick <= s.To; tick += step {
			starts = append(starts, tick)
		}
	}
	return starts
}

// coarseStarts returns fewer starts than an optimal plan may need. Beside the even
// ones, it keeps the ends of spans, the rule ticks, the groups that cannot wait a
// step, and the starts of some streams.
func (p *part) coarseStarts(step int64, streams []Stream) []int64 {
	starts := append(p.evenStarts(step), p.ruleTicks...)
	for _, s := range p.spans {
		starts = append(starts, s.To)
	}
	for _, q := range p.Queues {
		for _, g := range q.Groups {
			if g.impatient(step) {
				starts = append(starts, g.At)
			}
		}
	}
	for _, s := range streams {
		starts = append(starts, s.Start)
	}
	slices.Sort(starts)
	return slices.Compact(starts)
}

// impatient reports whether a group must be served, and cannot wait for a whole step.
func (g *Group) impatient(step int64) bool { return !g.Optional && g.Latest < g.At+step }

// echoStarts returns every tick of the spans at which a stream can start as early
// as it can: arrivals, rule ticks, and the ends of streams that start at such a
// tick. It returns nil if there are more than limit, or the meter stops it.
func (p *part) echoStarts(limit int, work *pacing.Meter) []int64 {
	known := map[int64]bool{}
	var starts []int64
	add := func(tick int64) {
		i, _ := slices.BinarySearchFunc(p.spans, tick, func(s Span, tick int64) int { return cmp.Compare(s.To, tick) })
		if i < len(p.spans) && p.spans[i].From <= tick && len(starts) <= limit && !known[tick] {
			known[tick] = true
			starts = append(starts, tick)
		}
	}
	for _, tick := range p.ruleTicks {
		add(tick)
	}
	for _, q := range p.Queues {
		for _, g := range q.Groups {
			add(g.At)
		}
	}
	durations := p.durations()
	for i := 0; i < len(starts) && len(starts) <= limit; i++ {
		work.Spent += echoWork * int64(len(durations))
		if !work.Proceed() {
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

// timelineAt returns a timeline on which streams start at the given ticks. Channels
// are counted there, and wherever a vacancy changes in between.
func (p *part) timelineAt(starts []int64) timeline {
	var changes []int64
	for _, class := range p.Classes {
		for _, v := range class.Vacancies[class.vacancyAt(p.firstStart())+1 : class.vacancyAt(p.lastStart())+1] {
			changes = append(changes, v.From)
		}
	}
	slices.Sort(changes)
	changes = slices.Compact(changes)

	slots := make(timeline, 0, len(starts)+len(changes))
	for _, start := range starts {
		for ; len(changes) > 0 && changes[0] <= start; changes = changes[1:] {
			if changes[0] < start {
				slots = append(slots, slot{start: changes[0], instant: changes[0], closed: true})
			}
		}
		slots = append(slots, slot{start: start, instant: start})
	}
	for _, change := range changes {
		slots = append(slots, slot{start: change, instant: change, closed: true})
	}
	return slots
}

// relaxedTimeline counts channels only once a step, and lets streams start at any
// tick of the spans. No real plan is cheaper than its best.
func (p *part) relaxedTimeline(step int64) timeline {
	slots := make(timeline, 0, p.ticks(step))
	for _, s := range p.spans {
		for tick := s.From; tick <= s.To; tick += step {
			slots = append(slots, slot{start: tick, instant: min(tick+step-p.Grid, s.To)})
		}
	}
	return slots
}

// carryPrices moves prices from one model to another. Each old slot's price is
// shared among the new slots that start within it, or goes to the one it is in.
func carryPrices(prices []int64, from, to *model) []int64 {
	carried := make([]int64, len(to.capacity), len(to.capacity)+1)
	scale := float64(to.unit) / float64(from.unit)
	width := func(t int32) float64 {
		if int(t)+1 == len(to.slots) {
			return 1
		}
		return float64(to.slots[t+1].start - to.slots[t].start)
	}
	next := int32(0)
	for old := range int32(len(from.slots)) {
		isLast := int(old)+1 == len(from.slots)
		first, total := next, 0.0
		for ; int(next) < len(to.slots) && (isLast || to.slots[next].start < from.slots[old+1].start); next++ {
			total += width(next)
		}
		for class := range to.classes {
			price := float64(prices[from.resource(old, class)]) * scale
			if first == next {
				carried[to.resource(max(first-1, 0), class)] += int64(price)
			}
			for t := first; t < next; t++ {
				carried[to.resource(t, class)] += int64(price * width(t) / total)
			}
		}
	}
	if from.capped && to.capped {
		carried = append(carried, int64(float64(prices[len(from.capacity)])*scale))
	}
	return carried
}
