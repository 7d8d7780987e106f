package multicast

import (
	"cmp"
	"slices"
	"sort"
)

// timeSet is a set of ticks, as ascending windows that neither overlap nor touch.
type timeSet []Window

// union makes a set of windows that are in any order, in place.
func union(windows []Window) timeSet {
	slices.SortFunc(windows, func(a, b Window) int { return cmp.Compare(a.From, b.From) })
	set := windows[:0]
	for _, w := range windows {
		last := len(set) - 1
		switch {
		case w.From >= w.To:
		case last >= 0 && w.From <= set[last].To:
			set[last].To = max(set[last].To, w.To)
		default:
			set = append(set, w)
		}
	}
	return set
}

// after returns the windows that end later than a tick.
func (s timeSet) after(tick int64) timeSet {
	return s[sort.Search(len(s), func(i int) bool { return s[i].To > tick }):]
}

// meets reports whether the set has a tick of [from, to).
func (s timeSet) meets(from, to int64) bool {
	rest := s.after(from)
	return len(rest) > 0 && rest[0].From < to
}

// covers reports whether the set has every tick of [from, to), which is not empty.
func (s timeSet) covers(from, to int64) bool {
	rest := s.after(from)
	return len(rest) > 0 && rest[0].From <= from && to <= rest[0].To
}
