package multicast

import (
	"cmp"
	"context"
	"slices"

	"github.com/schedd/schedd/internal/engine"
	"github.com/schedd/schedd/internal/engine/timetable"
)

// suspicion is a conflict that is being narrowed. At every moment it is proved.
type suspicion struct {
	*demand
	conflict Conflict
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
	if d.verdictOnly {
		slices.Sort(c.Bookings)
		return c
	}
	s.lift(ctx, &c.MaxStreams)
	s.lift(ctx, &c.MaxWait)
	if !c.MaxStreams {
		c.Bookings = slices.DeleteFunc(c.Bookings, func(i int) bool { return d.Bookings[i].MaxWait == engine.NoLimit })
	}
	s.trim(ctx)
	s.spaceOut(ctx)
	s.thin(ctx, &c.Bookings, nil)
	// A pin that could serve one of the bookings stays, or the conflict would blame its absence.
	var helpful []int
	for _, i := range c.Bookings {
		if pin := s.pinFor(d.Bookings[i]); pin >= 0 {
			helpful = append(helpful, pin)
		}
	}
	s.thin(ctx, &c.Pins, helpful)
	s.thin(ctx, &c.Outages, nil)
	s.lift(ctx, &c.NotBefore)
	s.lift(ctx, &c.Grid)
	if len(c.Outages) == 0 {
		s.lift(ctx, &c.Channels)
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

// lift clears one of the conflict's limits, if it holds without.
func (s *suspicion) lift(ctx context.Context, limit *bool) {
	if *limit {
		*limit = false
		*limit = !s.holds(ctx)
	}
}

// trim narrows the bookings, which are in order of time, to a short stretch: it cuts
// ever shorter runs off either end.
func (s *suspicion) trim(ctx context.Context) {
	bookings := &s.conflict.Bookings
	for cut := len(*bookings) / 2; cut > len(*bookings)/16; {
		all := *bookings
		if *bookings = all[:len(all)-cut]; !s.holds(ctx) {
			if *bookings = all[cut:]; !s.holds(ctx) {
				*bookings, cut = all, cut/2
			}
		}
		cut = min(cut, len(*bookings)/2)
	}
}

// spaceOut drops, all at once, the bookings that follow closely on another of their
// title. It tries first those whose waits may overlap at all, then ever fewer, and
// last only those with the same first start.
func (s *suspicion) spaceOut(ctx context.Context) {
	all := s.conflict.Bookings
	for _, halvings := range []int{0, 1, 2, 3, 4, 63} {
		last := map[int]Booking{}
		s.conflict.Bookings = slices.DeleteFunc(slices.Clone(all), func(i int) bool {
			b := s.Bookings[i]
			before, seen := last[b.Title]
			if seen && s.firstStart(b.At)-s.firstStart(before.At) <= min(b.MaxWait, before.MaxWait)>>halvings && b.MaxWait >= before.MaxWait {
				return true
			}
			last[b.Title] = b
			return false
		})
		if len(s.conflict.Bookings) == len(all) || s.holds(ctx) {
			return
		}
	}
	s.conflict.Bookings = all
}

// thin drops ever shorter runs from one of the conflict's lists, but not the
// members to keep. To find k members among n takes O(k log n) trials.
func (s *suspicion) thin(ctx context.Context, list *[]int, keep []int) {
	slices.Sort(keep)
	dispensable := func(member int) bool {
		_, kept := slices.BinarySearch(keep, member)
		return !kept
	}
	for run := len(*list); run > 0; run = (run + min(run-1, 1)) / 2 {
		for from := 0; from < len(*list) && s.budget > 0 && ctx.Err() == nil; {
			before, to := *list, min(from+run, len(*list))
			kept := slices.DeleteFunc(slices.Clone(before[from:to]), dispensable)
			if *list = slices.Concat(before[:from], kept, before[to:]); len(*list) < len(before) && s.holds(ctx) {
				from += len(kept)
			} else {
				*list, from = before, to
			}
		}
	}
}

// holds reports whether the conflict, as it stands, is proved infeasible.
func (s *suspicion) holds(ctx context.Context) bool {
	if s.budget <= 0 || ctx.Err() != nil {
		return false
	}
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
