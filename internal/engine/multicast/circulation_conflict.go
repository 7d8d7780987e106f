package multicast

import (
	"context"
	"slices"

	"github.com/schedd/schedd/internal/engine"
	"github.com/schedd/schedd/internal/engine/lineflow"
	"github.com/schedd/schedd/internal/engine/shrink"
)

// explainCycle may visit conflictWork candidates and rows in all, a fraction of a second,
// and trialCandidates at once, as the model of the whole problem is still in memory.
const conflictWork, trialCandidates = 1 << 21, spareCandidates / 4

// explainCycle turns a negative cycle into a conflict. The problem with only the
// cycle's rules has no new candidates, so the cycle still refutes it. Each member
// is then left out in turn, and stays out if the rest is still infeasible. That
// makes the conflict irreducible, unless it is so large that the work runs out.
func explainCycle(ctx context.Context, p *Problem, m *startModel, cycle *lineflow.Cycle) *Conflict {
	c := conflictOnCycle(p, m, cycle)
	pins, work := pinnedStarts(p), conflictWork
	infeasible := func() bool {
		q := c.reduce(p)
		if len(q.Bookings) == 0 {
			// Pins alone can clash. A booking that may be declined changes nothing about that.
			q.Bookings = []Booking{{At: -MaxTick, MaxWait: engine.NoLimit, DeclineCost: 0}}
			if len(q.Pinned) == 0 {
				return false
			}
		}
		// Pins that are left out remain possible starts, or else the grid, a window or
		// NotBefore would be blamed for a booking that such a pin serves.
		starts := candidateStarts(q, pins, q.Grid, min(work, trialCandidates))
		if starts == nil {
			work -= trialCandidates
			return false
		}
		work -= len(starts) + len(q.Bookings) + len(q.Outages)
		return lineflow.Feasible(ctx, &newStartModel(q, starts).Network).Cycle != nil
	}
	filter := shrink.Filter{Holds: infeasible, Exhausted: func() bool { return work <= 0 || ctx.Err() != nil }}
	for before := -1; before != c.size(); {
		before = c.size()
		filter.Flags(&c.Grid, &c.NotBefore, &c.Windows, &c.Turnaround, &c.MaxStreams, &c.MaxWait, &c.Channels)
		filter.OneByOne(&c.Outages)
		filter.OneByOne(&c.Pins)
		filter.OneByOne(&c.Bookings)
	}
	return c
}

func conflictOnCycle(p *Problem, m *startModel, cycle *lineflow.Cycle) *Conflict {
	c := &Conflict{Grid: p.Grid > 1, NotBefore: p.NotBefore != Whenever, Windows: onlyTitleWindows(p) != nil, Turnaround: p.Turnaround > 0}
	var crowded, forced []int64
	for _, arc := range cycle.Arcs {
		switch r := m.reasons[arc]; r.rule {
		case channelsAtStart:
			crowded = append(crowded, m.At[r.index])
		case turnaroundAtStart:
			c.Channels = true
		case channelsAtOutage:
			crowded = append(crowded, p.Outages[r.index].From)
		case servedInTime:
			c.Bookings = append(c.Bookings, int(r.index))
			c.MaxWait = c.MaxWait || p.Bookings[r.index].MaxWait != engine.NoLimit
		case streamCap:
			c.MaxStreams = true
		}
	}
	for _, k := range cycle.Forced {
		forced = append(forced, m.At[k])
	}
	slices.Sort(c.Bookings)
	slices.Sort(crowded)
	slices.Sort(forced)
	c.Channels = c.Channels || len(crowded) > 0
	for i, pin := range p.Pinned {
		if _, found := slices.BinarySearch(forced, pin.Start); found {
			c.Pins = append(c.Pins, i)
		}
	}
	for i, o := range p.Outages {
		if k, _ := slices.BinarySearch(crowded, o.From); k < len(crowded) && crowded[k] < o.To {
			c.Outages = append(c.Outages, i)
		}
	}
	return c
}

func (c *Conflict) size() int {
	n := len(c.Bookings) + len(c.Pins) + len(c.Outages)
	for _, limit := range []bool{c.Channels, c.MaxWait, c.MaxStreams, c.NotBefore, c.Grid, c.Windows, c.Turnaround} {
		if limit {
			n++
		}
	}
	return n
}

// reduce returns the problem with only the conflict's rows and limits. Without
// Channels, there is a channel for every stream whatever the outages.
func (c *Conflict) reduce(p *Problem) *Problem {
	q := &Problem{Durations: p.Durations, Channels: p.Channels, Grid: 1, MaxStreams: engine.NoLimit, NotBefore: Whenever}
	for _, i := range c.Bookings {
		b := p.Bookings[i]
		if !c.MaxWait {
			b.MaxWait = engine.NoLimit
		}
		q.Bookings = append(q.Bookings, b)
	}
	for _, i := range c.Pins {
		q.Pinned = append(q.Pinned, p.Pinned[i])
	}
	if c.Channels {
		for _, i := range c.Outages {
			q.Outages = append(q.Outages, p.Outages[i])
		}
	} else {
		q.Channels = len(c.Bookings) + len(c.Pins) + 1
	}
	if c.Turnaround {
		q.Turnaround = p.Turnaround
	}
	if c.Windows {
		q.Rights = []Rights{{Windows: onlyTitleWindows(p)}}
	}
	if c.Grid {
		q.Grid = p.Grid
	}
	if c.MaxStreams {
		q.MaxStreams = p.MaxStreams
	}
	if c.NotBefore {
		q.NotBefore = p.NotBefore
	}
	return q
}
