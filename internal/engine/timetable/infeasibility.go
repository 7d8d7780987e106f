package timetable

import (
	"slices"
	"sort"

	"github.com/schedd/schedd/internal/engine"
	"github.com/schedd/schedd/internal/engine/arith"
)

// tryDeadlines looks for any plan on a timeline, by serving the earliest deadline
// first: that is what a beam does when nothing costs anything.
func (s *partSearch) tryDeadlines(on *relaxation) {
	free := s.reweighted(0)
	for q := range free.Queues {
		free.Queues[q].Duration = on.queues[q].duration
	}
	r := s.layOut(free, free, on.slots, on.binds)
	if r == nil {
		return
	}
	r.solve(make([]int64, len(r.capacity)+1))
	s.takePlan(newBeam(r.paths, 1, engine.NoLimit, s.room()).run())
}

// proveInfeasible takes a relaxation with no costs, or nil, and looks for prices under which
// the groups must pay more than all the channels are worth. They prove that there is no
// plan, by Farkas' lemma.
func (s *partSearch) proveInfeasible(r *relaxation) {
	// Any positive target would do. This one leaves room for fine steps below the highest price.
	const target, headroom = 1 << 30, 16
	if r == nil {
		return
	}
	r.startFrom(nil)
	for s.notePrices(r); !r.ascent.Settled() && s.goesOn(); s.notePrices(r) {
		r.ascent.Step(min(target, r.maxPrice/headroom))
	}
}

// proveInfeasibleNear searches the groups that arrive shortly before a tick at which a beam
// died. If they have no plan, neither has the part. Prices find such a proof far
// sooner than they would among all the groups, and it blames fewer.
func (s *partSearch) proveInfeasibleNear(tick int64) {
	// Each trial looks back growth times as far as the last, with a trialShare of the memory.
	const growth, trialShare, farthest = 3, 64, 1 << 60
	longest := arith.NextMultiple(slices.Max(s.durations()), s.Grid)
	if s.isTrial || s.triedNear-longest <= tick && tick <= s.triedNear+longest {
		return
	}
	s.triedNear = tick
	// These trials get no more work than the rest of the search.
	for back := longest; back/growth < tick-s.firstStart() && 2*s.trialWork < s.Spent && s.goesOn(); back = growth * min(back, farthest) {
		near := s.between(tick-back, tick+longest)
		if 2*near.groupCount() > s.groupCount() {
			return
		}
		pieces, _ := split(near.reweighted(0), s.Meter)
		for _, piece := range pieces {
			trial, before := newPartSearch(piece, s.Meter, s.options), s.Spent
			trial.share, trial.isTrial = s.share/trialShare, true
			trial.run()
			s.trialWork += s.Spent - before
			if trial.infeasible {
				s.infeasible, s.blamed, s.proof = true, trial.blamed, trial.proof
				return
			}
		}
	}
}

// between returns the problem with only the groups from one tick to another.
func (p *Problem) between(from, to int64) *Problem {
	near := *p
	near.Queues = nil
	for _, q := range p.Queues {
		first := sort.Search(len(q.Groups), func(i int) bool { return q.Groups[i].At >= from })
		end := sort.Search(len(q.Groups), func(i int) bool { return q.Groups[i].At > to })
		if first < end {
			q.Groups = q.Groups[first:end]
			near.Queues = append(near.Queues, q)
		}
	}
	return &near
}

// reweighted returns the problem with free streams and refusals, and this weight for every
// group that must be served.
func (p *Problem) reweighted(weight int64) *Problem {
	plain := *p
	plain.StreamCost, plain.Queues = 0, slices.Clone(p.Queues)
	for i := range plain.Queues {
		groups := slices.Clone(plain.Queues[i].Groups)
		for g := range groups {
			groups[g].Weight, groups[g].Penalty = weight, 0
			if groups[g].Optional {
				groups[g].Weight = 0
			}
		}
		plain.Queues[i].Groups = groups
	}
	return &plain
}

// guide returns the problem whose prices should steer the beams. That is the part
// itself, unless every plan is free: prices would then tell a beam nothing, so
// groups get a weight if the range allows.
func (s *partSearch) guide() *Problem {
	const mostCost = 1 << 60
	last := s.lastStart()
	for _, q := range s.Queues {
		if q.Pin != engine.NoLimit {
			last = max(last, q.Pin)
		}
	}
	if s.lattice > 0 || float64(s.groupCount())*float64(last-s.firstStart()) > mostCost {
		return &s.Problem
	}
	return s.reweighted(1)
}
