package multicast

import (
	"cmp"
	"slices"
	"sort"

	"github.com/schedd/schedd/internal/engine"
	"github.com/schedd/schedd/internal/engine/arith"
)

// titleWindows are those of a title's windows that are long enough for it and lie within no
// other. They ascend in both ends.
type titleWindows []Window

var anyTime = titleWindows{{From: Whenever, To: engine.NoLimit}}

// indexWindows returns the windows by title, or nil if the problem has no Rights.
func indexWindows(p *Problem) []titleWindows {
	if p.Rights == nil {
		return nil
	}
	index := make([]titleWindows, len(p.Rights))
	for title, rights := range p.Rights {
		if rights.Windows == nil {
			index[title] = anyTime
			continue
		}
		sorted := slices.Clone(rights.Windows)
		slices.SortFunc(sorted, func(a, b Window) int { return cmp.Or(cmp.Compare(a.From, b.From), cmp.Compare(b.To, a.To)) })
		kept := sorted[:0]
		for _, w := range sorted {
			if w.From+p.Durations[title] <= w.To && (len(kept) == 0 || kept[len(kept)-1].To < w.To) {
				kept = append(kept, w)
			}
		}
		index[title] = kept
	}
	return index
}

// lastingUntil returns the windows that do not close before a tick.
func (w titleWindows) lastingUntil(end int64) titleWindows {
	return w[sort.Search(len(w), func(i int) bool { return w[i].To >= end }):]
}

// hold reports whether [start, end) lies inside one window.
func (w titleWindows) hold(start, end int64) bool {
	rest := w.lastingUntil(end)
	return len(rest) > 0 && rest[0].From <= start
}

// roomFinder looks for the starts at which one more stream could be added to a plan.
type roomFinder struct {
	*Problem
	windows []titleWindows
	// taken gives, by channel, the times in which no further stream may run.
	taken map[int]timeSet
	// full is when no channel may take one.
	full timeSet
	// anyChannel lists the channels in use, and one more if there is one.
	anyChannel []int
}

// explainDeclines gives each declined booking its reason.
func (e *Evaluation) explainDeclines(p *Problem, plan Plan) {
	if len(e.Declined) == 0 {
		return
	}
	f := newRoomFinder(p, plan, e)
	order := indices(len(e.Declined))
	slices.SortFunc(order, func(i, j int) int {
		a, b := &p.Bookings[e.Declined[i].Booking], &p.Bookings[e.Declined[j].Booking]
		return cmp.Or(cmp.Compare(a.Title, b.Title), cmp.Compare(a.At, b.At))
	})
	// In this order, the first room for one booking is often that for the next.
	title, room := -1, int64(0)
	for _, i := range order {
		decline := &e.Declined[i]
		b := &p.Bookings[decline.Booking]
		latest := b.At + min(b.MaxWait, b.DeclineCost)
		if f.firstAllowed(b.Title, b.At) > latest {
			decline.Reason = NoWindow
			continue
		}
		if b.Title != title || room < b.At {
			title, room = b.Title, f.firstRoom(b.Title, b.At)
		}
		decline.Reason = NotWorthAStream
		if room > latest {
			decline.Reason = NoChannel
		}
	}
}

func newRoomFinder(p *Problem, plan Plan, e *Evaluation) *roomFinder {
	f := &roomFinder{Problem: p, windows: indexWindows(p), taken: map[int]timeSet{}, full: e.full}
	for _, s := range plan {
		end := s.Start + p.Durations[s.Title]
		f.taken[s.Channel] = append(f.taken[s.Channel], Window{From: s.Start - p.Turnaround, To: end + p.Turnaround})
	}
	for i, channels := range e.OutageChannels {
		for _, channel := range channels {
			f.taken[channel] = append(f.taken[channel], Window{From: p.Outages[i].From, To: p.Outages[i].To})
		}
	}
	for channel, times := range f.taken {
		f.taken[channel] = union(times)
	}
	for channel := 1; channel <= p.Channels; channel++ {
		f.anyChannel = append(f.anyChannel, channel)
		if f.taken[channel] == nil {
			break
		}
	}
	return f
}

// firstAllowed returns the first start, from a tick on, that the grid, NotBefore and a title's
// windows allow, or engine.NoLimit.
func (f *roomFinder) firstAllowed(title int, from int64) int64 {
	windows, duration := anyTime, f.Durations[title]
	if f.windows != nil {
		windows = f.windows[title]
	}
	from = max(from, f.NotBefore)
	for _, w := range windows.lastingUntil(from + duration) {
		start := arith.NextMultiple(max(from, w.From), f.Grid)
		if start+duration <= w.To {
			return start
		}
	}
	return engine.NoLimit
}

// firstRoom returns the first allowed start, from a tick on, at which a channel that may carry
// a title is free for it, or engine.NoLimit.
func (f *roomFinder) firstRoom(title int, from int64) int64 {
	channels := f.anyChannel
	if f.Rights != nil && f.Rights[title].Channels != nil {
		channels = f.Rights[title].Channels
	}
	first, best := f.firstAllowed(title, from), int64(engine.NoLimit)
	for _, channel := range channels {
		start := first
		for taken := f.taken[channel]; start < best; {
			switch end := start + f.Durations[title]; {
			case taken.meets(start, end):
				start = f.firstAllowed(title, taken.after(start)[0].To)
			case f.full.meets(start, end):
				start = f.firstAllowed(title, f.full.after(start)[0].To)
			default:
				best = start
			}
		}
	}
	return best
}
