package timetable

import (
	"fmt"
	"slices"

	"github.com/schedd/schedd/internal/engine"
)

// keepsRules reports whether a stream may join some others.
func keepsRules(p *Problem, others []Stream, s Stream) bool {
	q, class := &p.Queues[s.Queue], &p.Classes[s.Class]
	end := s.Start + q.Duration
	if s.Start%p.Grid != 0 || q.Classes != nil && !slices.Contains(q.Classes, s.Class) ||
		q.Windows != nil && !slices.ContainsFunc(q.Windows, func(w Span) bool { return w.From <= s.Start && s.Start <= w.To }) ||
		slices.ContainsFunc(class.Closures, func(c Closure) bool { return s.Start < c.To && end > c.From }) {
		return false
	}
	for tick := s.Start; tick < end; tick++ {
		running := 1
		for _, o := range others {
			if o.Class == s.Class && o.Start <= tick && tick < o.Start+p.Queues[o.Queue].Duration {
				running++
			}
		}
		if running > class.channelsAt(tick) {
			return false
		}
	}
	return true
}

// plainCost returns the cost of any streams, or engine.NoLimit if they break a rule.
func plainCost(p *Problem, streams []Stream) int64 {
	for i, s := range streams {
		if !keepsRules(p, streams[:i], s) || int64(i) >= p.MaxStreams {
			return engine.NoLimit
		}
	}
	cost := p.StreamCost * int64(len(streams))
	for q, queue := range p.Queues {
		for _, g := range queue.Groups {
			start := queue.Pin
			for _, s := range streams {
				if s.Queue == q && s.Start >= g.At {
					start = min(start, s.Start)
				}
			}
			cost = plus(cost, pays(g, start))
		}
	}
	return cost
}

func pays(g Group, start int64) int64 {
	switch {
	case start != engine.NoLimit && start <= g.Latest:
		return g.Weight * (start - g.At)
	case g.Optional:
		return g.Penalty
	}
	return engine.NoLimit
}

func plus(a, b int64) int64 {
	if a == engine.NoLimit || b == engine.NoLimit {
		return engine.NoLimit
	}
	return a + b
}

// bruteForce tries every start of every queue on every class, tick by tick, and remembers
// the states that it has seen.
type bruteForce struct {
	*Problem
	horizon int64
	known   map[string]int64
}

// leastCost returns the optimum of a problem whose times are not negative, or engine.NoLimit.
func leastCost(p *Problem) int64 {
	var last, work int64
	for _, tick := range p.findRuleTicks() {
		last = max(last, tick)
	}
	for _, q := range p.Queues {
		last, work = max(last, q.Groups[len(q.Groups)-1].At), work+q.Duration+p.Grid
	}
	b := bruteForce{Problem: p, horizon: last + 2*work, known: map[string]int64{}}
	return b.from(0, 0, make([]int, len(p.Queues)), nil, min(p.MaxStreams, int64(p.groupCount())))
}

// from decides queue q and the later ones at a tick, and then the later ticks.
func (b *bruteForce) from(tick int64, q int, served []int, running []Stream, spare int64) int64 {
	if tick > b.horizon {
		cost := int64(0)
		for q, queue := range b.Queues {
			for _, g := range queue.Groups[served[q]:] {
				cost = plus(cost, pays(g, queue.Pin))
			}
		}
		return cost
	}
	if q == len(b.Queues) {
		ended := func(s Stream) bool { return s.Start+b.Queues[s.Queue].Duration <= tick+b.Grid }
		running = slices.DeleteFunc(slices.Clone(running), ended)
		key := fmt.Sprint(tick, served, running, spare)
		if _, seen := b.known[key]; !seen {
			b.known[key] = b.from(tick+b.Grid, 0, served, running, spare)
		}
		return b.known[key]
	}
	least, queue := b.from(tick, q+1, served, running, spare), &b.Queues[q]
	cost, after := b.StreamCost, slices.Clone(served)
	for ; after[q] < len(queue.Groups) && queue.Groups[after[q]].At <= tick; after[q]++ {
		cost = plus(cost, pays(queue.Groups[after[q]], tick))
	}
	if after[q] == served[q] || tick >= queue.Pin || spare == 0 || cost >= least {
		return least
	}
	if b.capped() {
		spare--
	}
	for class := range b.Classes {
		if s := (Stream{Queue: q, Class: class, Start: tick}); keepsRules(b.Problem, running, s) {
			least = min(least, plus(cost, b.from(tick, q+1, after, append(slices.Clone(running), s), spare)))
		}
	}
	return least
}
