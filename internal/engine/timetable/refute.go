package timetable

import (
	"slices"
	"sort"

	"github.com/schedd/schedd/internal/engine/arith"
)

// tryDeadlines looks for any plan on a timeline, by serving the earliest deadline
// first: that is what a beam does when nothing costs anything.
func (c *campaign) tryDeadlines(timeline *pricing) {
	if p := c.layOut(timeline.problem.reweighted(0), timeline.slots, false, timeline.binds); p != nil {
		p.solve(make([]int64, len(p.slots)+1))
		c.follow(newBeam(p.paths, 1, Never, c.room()))
	}
}

// refute takes a pricing with no costs, or nil, and looks for prices under which the
// groups must pay more than all the channels are worth. They prove that there is no
// plan, by Farkas' lemma.
func (c *campaign) refute(p *pricing) {
	if p == nil {
		return
	}
	for c.restart(p, nil); !p.ascent.Settled() && c.goesOn(); c.raise(p, p.ascent.Bound()) {
		p.ascent.Step(min(1<<30, p.maxPrice>>4))
	}
}

// refuteNear searches the groups that arrive shortly before a tick at which a beam
// died. If they have no plan, neither has the part. Prices find such a proof far
// sooner than they would among all the groups, and it blames fewer.
func (c *campaign) refuteNear(tick int64) {
	var longest int64
	for _, q := range c.Queues {
		longest = max(longest, arith.NextMultiple(q.Duration, c.Grid))
	}
	if c.local || c.refutedNear-longest <= tick && tick <= c.refutedNear+longest {
		return
	}
	c.refutedNear = tick
	// These trials get no more work than the rest of the search.
	for reach := longest; reach/3 < tick-c.spans[0].from && 2*c.trialWork < c.Spent && c.goesOn(); reach = 3 * min(reach, 1<<60) {
		near := c.between(tick-reach, tick+longest)
		if 2*near.groups() > c.groups() {
			return
		}
		pieces, _ := split(near, c.Meter)
		for _, piece := range pieces {
			trial := newCampaign(piece, c.Meter, c.options)
			trial.Problem, trial.share, trial.local = *trial.reweighted(0), c.share/64, true
			trial.run()
			if c.trialWork += c.Spent - trial.began; trial.infeasible {
				c.infeasible, c.blamed = true, trial.blamed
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
		if q.Groups = q.Groups[first:end]; first < end {
			near.Queues = append(near.Queues, q)
		}
	}
	return &near
}

// reweighted returns the problem with free streams, and this weight for every group.
func (p *Problem) reweighted(weight int64) *Problem {
	plain := *p
	plain.StreamCost, plain.Queues = 0, slices.Clone(p.Queues)
	for i := range plain.Queues {
		groups := slices.Clone(plain.Queues[i].Groups)
		for g := range groups {
			groups[g].Weight = weight
		}
		plain.Queues[i].Groups = groups
	}
	return &plain
}

// guide returns the problem whose prices should steer the beams. That is the part
// itself, unless every plan is free: prices would then tell a beam nothing, so
// groups get a weight if the range allows.
func (c *campaign) guide() *Problem {
	last := c.lastStart()
	for _, q := range c.Queues {
		if q.Pin != Never {
			last = max(last, q.Pin)
		}
	}
	if c.lattice > 0 || float64(c.groups())*float64(last-c.spans[0].from) > 1<<60 {
		return &c.Problem
	}
	return c.reweighted(1)
}
