package timetable

import (
	"slices"
	"sort"
)

// tryDeadlines looks for any plan on a timeline, by serving the earliest deadline
// first: that is what a beam does when nothing costs anything.
func (c *campaign) tryDeadlines(slots []slot, exact bool) {
	if p := c.layOut(c.withWeight(0), slots, false, exact); p != nil {
		p.solve(make([]int64, len(slots)+1))
		c.follow(newBeam(p.paths, 1, Never, c.room()))
	}
}

// refute leaves out all costs, and looks for prices under which the groups must pay
// more than all the channels are worth. They prove that there is no plan, by
// Farkas' lemma. The timeline must be exact or relaxed.
func (c *campaign) refute(slots []slot, relaxed bool) {
	p := c.layOut(c.withWeight(0), slots, relaxed, true)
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
		longest = max(longest, OnGrid(q.Duration, c.Grid))
	}
	if c.local || c.refutedNear-longest <= tick && tick <= c.refutedNear+longest {
		return
	}
	c.refutedNear = tick
	// These trials get no more work than the rest of the search.
	for reach := longest; reach/3 < tick-c.spans[0].from && 2*c.trialWork < c.work && c.goesOn(); reach = 3 * min(reach, 1<<60) {
		near := c.between(tick-reach, tick+longest)
		if 2*near.groups() > c.groups() {
			return
		}
		for _, piece := range split(near) {
			trial := newCampaign(piece, c.meter, c.options)
			trial.Problem, trial.share, trial.local = *trial.withWeight(0), c.share/64, true
			trial.run()
			if c.trialWork += c.work - trial.began; trial.infeasible {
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

// withWeight returns the part with free streams and one weight for every group:
// this one, or 0 if costs could then overflow.
func (p *part) withWeight(weight int64) *Problem {
	last := p.lastStart()
	for _, q := range p.Queues {
		if q.Pin != Never {
			last = max(last, q.Pin)
		}
	}
	if float64(p.groups())*float64(last-p.spans[0].from) > 1<<60 {
		weight = 0
	}
	plain := p.Problem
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
