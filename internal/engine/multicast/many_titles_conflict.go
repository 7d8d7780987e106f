package multicast

import (
	"cmp"
	"context"
	"slices"

	"github.com/schedd/schedd/internal/engine"
	"github.com/schedd/schedd/internal/engine/shrink"
	"github.com/schedd/schedd/internal/engine/timetable"
)

// suspicion is a conflict that is being narrowed. At every moment it is proved.
type suspicion struct {
	*demand
	conflict Conflict
	filter   shrink.Filter
	// budget is the work left for all trials, and trialWork is the most for one.
	budget, trialWork int64
}

// narrowConflict takes bookings that cannot all be served under the problem's pins,
// outages and limits, and drops whatever the proof can do without. If the work or
// the time runs out, the conflict is still true, but may not be minimal.
func narrowConflict(ctx context.Context, d *demand, bookings []int, proofWork int64) *Conflict {
	slices.SortStableFunc(bookings, func(a, b int) int { return cmp.Compare(d.Bookings[a].At, d.Bookings[b].At) })
	s := suspicion{demand: d, budget: 150e6 + 4*proofWork, trialWork: 3e5 + proofWork, conflict: Conflict{
		Bookings: bookings, Pins: indices(len(d.Pinned)), Outages: indices(len(d.Outages)),
		Channels: true, MaxWait: true, MaxStreams: d.MaxStreams != engine.NoLimit, NotBefore: d.NotBefore != Whenever, Grid: d.Grid > 1,
	}}
	c := &s.conflict
	if d.VerdictOnly {
		slices.Sort(c.Bookings)
		return c
	}
	s.filter = shrink.Filter{
		Holds:     func() bool { return s.holds(ctx) },
		Exhausted: func() bool { return s.budget <= 0 || ctx.Err() != nil },
	}
	s.filter.Flags(&c.MaxStreams, &c.MaxWait)
	if !c.MaxStreams {
		c.Bookings = slices.DeleteFunc(c.Bookings, func(i int) bool { return d.Bookings[i].MaxWait == engine.NoLimit })
	}
	s.trim()
	s.spaceOut()
	s.filter.ByChunks(&c.Bookings, nil)
	// A pin that could serve one of the bookings stays, or the conflict would blame its absence.
	var helpful []int
	for _, i := range c.Bookings {
		if pin := s.pinFor(d.Bookings[i]); pin >= 0 {
			helpful = append(helpful, pin)
		}
	}
	s.filter.ByChunks(&c.Pins, helpful)
	s.filter.ByChunks(&c.Outages, nil)
	s.filter.Flags(&c.NotBefore, &c.Grid)
	if len(c.Outages) == 0 {
		s.filter.Flags(&c.Channels)
	}
	slices.Sort(c.Bookings)
	return c
}

// pinFor returns the index of the first pin that could serve a booking, or −1.
func (s *suspicion) pinFor(b Booking) int {
	starts := s.pinsOf[b.Title]
	at, _ := slices.BinarySearch(starts, b.At)
	if at == len(starts) || s.conflict.MaxWait && starts[at]-b.At > b.MaxWait {
		return -1
	}
	return slices.Index(s.Pinned, Pin{Title: b.Title, Start: starts[at]})
}

// trim narrows the bookings, which are in order of time, to a short stretch: it cuts
// ever shorter runs off either end.
func (s *suspicion) trim() {
	bookings := &s.conflict.Bookings
	for cut := len(*bookings) / 2; cut > len(*bookings)/16; {
		all := *bookings
		if !s.filter.Try(bookings, all[:len(all)-cut]) && !s.filter.Try(bookings, all[cut:]) {
			cut /= 2
		}
		cut = min(cut, len(*bookings)/2)
	}
}

// spaceOut drops, all at once, the bookings that follow closely on another of their
// title. It tries first those whose waits may overlap at all, then ever fewer, and
// last only those with the same first start.
func (s *suspicion) spaceOut() {
	all := s.conflict.Bookings
	for _, halvings := range []int{0, 1, 2, 3, 4, 63} {
		last := map[int]Booking{}
		spaced := slices.DeleteFunc(slices.Clone(all), func(i int) bool {
			b := s.Bookings[i]
			before, seen := last[b.Title]
			if seen && s.firstStart(b.At)-s.firstStart(before.At) <= min(b.MaxWait, before.MaxWait)>>halvings && b.MaxWait >= before.MaxWait {
				return true
			}
			last[b.Title] = b
			return false
		})
		if len(spaced) == len(all) || s.filter.Try(&s.conflict.Bookings, spaced) {
			return
		}
	}
}

// holds reports whether the conflict, as it stands, is proved infeasible.
func (s *suspicion) holds(ctx context.Context) bool {
	d := newDemand(s.blamed())
	s.budget -= 1000 + 50*int64(len(d.Bookings)+len(d.Pinned)+len(d.Outages))
	p, _, stranded := d.timetable(vacancies(&d.Problem))
	if stranded >= 0 {
		return true
	}
	answer, err := timetable.Search(ctx, p, timetable.Options{Options: engine.Options{MaxWork: s.trialWork}, IncumbentCost: engine.NoLimit})
	s.budget -= answer.Work
	return err == nil && answer.Infeasible
}

// blamed returns the conflict as a problem with no costs.
func (s *suspicion) blamed() *Problem {
	p := s.conflict.reduce(&s.Problem)
	for i := range p.Bookings {
		p.Bookings[i].Weight = 0
	}
	return p
}

func indices(n int) []int {
	all := make([]int, n)
	for i := range all {
		all[i] = i
	}
	return all
}
