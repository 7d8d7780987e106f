package multicast

import (
	"cmp"
	"context"
	"slices"

	"github.com/schedd/schedd/internal/engine"
	"github.com/schedd/schedd/internal/engine/shrink"
)

const (
	// Narrowing a conflict may take narrowingWork, and narrowingProofs times the work of its proof.
	narrowingWork, narrowingProofs = 150e6, 4
	// One trial may take leastTrialWork, and the work of the proof again.
	leastTrialWork = 3e5
	// Setting a trial up takes trialSetUpWork, and trialRowWork for each booking, pin and outage.
	trialSetUpWork, trialRowWork = 1000, 50
)

// narrowing is a conflict that is being made smaller by the deletion filter. At every moment it
// is proved.
type narrowing struct {
	*demand
	shrink.Filter
	conflict Conflict
	// budget is the work left for all trials, and trialWork is the most for one.
	budget, trialWork int64
}

// narrowConflict takes bookings that cannot all be served under the problem's pins, outages and
// limits, and drops whatever the proof can do without. If the work or the time runs out, the
// conflict is still true, but may not be minimal. maxWork may be 0 for the usual limit.
func narrowConflict(ctx context.Context, d *demand, bookings []int, proofWork, maxWork int64) *Conflict {
	n := &narrowing{demand: d, budget: narrowingWork + narrowingProofs*proofWork, trialWork: leastTrialWork + proofWork}
	if maxWork > 0 {
		n.budget = min(n.budget, maxWork)
	}
	n.Holds = func() bool { return n.holds(ctx) }
	n.Exhausted = func() bool { return n.budget <= 0 || ctx.Err() != nil }
	n.conflict = Conflict{
		Bookings: bookings, Pins: indices(len(d.Pinned)), Outages: indices(len(d.Outages)),
		Channels: true, MaxWait: d.hasMaxWait(), MaxStreams: d.MaxStreams != engine.NoLimit, NotBefore: d.NotBefore != Whenever,
		Grid: d.Grid > 1, Windows: d.hasWindows(), TitleChannels: d.hasTitleChannels(), Turnaround: d.Turnaround > 0,
	}
	if !d.VerdictOnly {
		n.narrow()
	}
	slices.Sort(n.conflict.Bookings)
	return &n.conflict
}

func (n *narrowing) narrow() {
	c := &n.conflict
	slices.SortStableFunc(c.Bookings, func(a, b int) int { return cmp.Compare(n.Bookings[a].At, n.Bookings[b].At) })
	n.Flags(&c.MaxStreams, &c.MaxWait)
	if !c.MaxStreams {
		// Whoever can wait for ever is served in the end.
		c.Bookings = slices.DeleteFunc(c.Bookings, func(i int) bool {
			b := &n.Bookings[i]
			return b.MaxWait == engine.NoLimit && n.windowsOf[b.Title] == nil
		})
	}
	n.trim()
	n.spaceOut()
	n.ByChunks(&c.Bookings, nil)
	// A pin that could serve one of the bookings stays, or the conflict would blame its absence.
	var helpful []int
	for _, i := range c.Bookings {
		if pin, exists := n.pinFor(n.Bookings[i]); exists {
			helpful = append(helpful, pin)
		}
	}
	n.ByChunks(&c.Pins, helpful)
	n.ByChunks(&c.Outages, nil)
	n.Flags(&c.NotBefore, &c.Grid, &c.Windows, &c.TitleChannels, &c.Turnaround)
	if len(c.Outages) == 0 && !c.TitleChannels {
		n.Flags(&c.Channels)
	}
}

// pinFor returns the index of the first pin that could serve a booking.
func (n *narrowing) pinFor(b Booking) (pin int, exists bool) {
	starts := n.pinsOf[b.Title]
	at, _ := slices.BinarySearch(starts, b.At)
	if at == len(starts) || n.conflict.MaxWait && starts[at]-b.At > b.MaxWait {
		return 0, false
	}
	return slices.IndexFunc(n.Pinned, func(p Pin) bool { return p.Title == b.Title && p.Start == starts[at] }), true
}

// trim narrows the bookings, which are in order of time, to a short stretch: it cuts
// ever shorter runs off either end.
func (n *narrowing) trim() {
	// Runs shorter than one part in finestCut are left to the deletion filter.
	const finestCut = 16
	bookings := &n.conflict.Bookings
	for cut := len(*bookings) / 2; cut > len(*bookings)/finestCut; {
		all := *bookings
		shortened := n.Try(bookings, all[:len(all)-cut]) || n.Try(bookings, all[cut:])
		if !shortened {
			cut /= 2
		}
		cut = min(cut, len(*bookings)/2)
	}
}

// spaceOut drops, all at once, the bookings that follow closely on another of their
// title. It tries first those whose waits may overlap at all, then ever fewer, and
// last only those with the same first start.
func (n *narrowing) spaceOut() {
	all := n.conflict.Bookings
	for _, halvings := range []int{0, 1, 2, 3, 4, 63} {
		last := map[int]Booking{}
		spaced := slices.DeleteFunc(slices.Clone(all), func(i int) bool {
			b := n.Bookings[i]
			before, seen := last[b.Title]
			if seen && n.firstStart(b.At)-n.firstStart(before.At) <= min(b.MaxWait, before.MaxWait)>>halvings && b.MaxWait >= before.MaxWait {
				return true
			}
			last[b.Title] = b
			return false
		})
		if len(spaced) == len(all) || n.Try(&n.conflict.Bookings, spaced) {
			return
		}
	}
}

// holds reports whether the conflict, as it stands, is proved infeasible.
func (n *narrowing) holds(ctx context.Context) bool {
	d := newDemand(n.conflict.isolate(&n.Problem))
	n.budget -= trialSetUpWork + trialRowWork*int64(len(d.Bookings)+len(d.Pinned)+len(d.Outages))
	if conflictAmongPins(&d.Problem, vacancies(&d.Problem)) != nil {
		return true
	}
	work := max(min(n.trialWork, n.budget), 1)
	c := findCases(ctx, d, emptyPlacement(&d.Problem), work)
	n.budget -= c.work
	if c.impossible() {
		return true
	}
	s, err := searchCases(ctx, d, c, nil, engine.NoLimit, engine.Options{MaxWork: work * int64(max(len(c.layouts), 1))})
	n.budget -= s.work
	return err == nil && s.infeasible
}

// isolate returns the problem with only the conflict's rows and limits, and no costs. Without
// Channels, there is a channel for every stream.
func (c *Conflict) isolate(p *Problem) *Problem {
	q := &Problem{Durations: p.Durations, Channels: p.Channels, Grid: 1, MaxStreams: engine.NoLimit, NotBefore: Whenever}
	for _, i := range c.Bookings {
		b := p.Bookings[i]
		b.Weight = 0
		if !c.MaxWait {
			b.MaxWait = engine.NoLimit
		}
		q.Bookings = append(q.Bookings, b)
	}
	for _, i := range c.Pins {
		q.Pinned = append(q.Pinned, p.Pinned[i])
	}
	for _, i := range c.Outages {
		q.Outages = append(q.Outages, p.Outages[i])
	}
	if !c.Channels {
		q.Channels += len(c.Bookings) + len(c.Pins)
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
	if c.Turnaround {
		q.Turnaround = p.Turnaround
	}
	q.Rights = slices.Clone(p.Rights)
	for title := range q.Rights {
		if !c.Windows {
			q.Rights[title].Windows = nil
		}
		if !c.TitleChannels {
			q.Rights[title].Channels = nil
		}
	}
	return q
}

func indices(n int) []int {
	all := make([]int, n)
	for i := range all {
		all[i] = i
	}
	return all
}
