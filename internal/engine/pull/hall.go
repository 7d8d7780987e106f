package pull

import "github.com/schedd/schedd/internal/engine/pacing"

// interval is a range of slots, both ends included, with a number of broadcasts that
// must fall within it.
type interval struct{ from, to, broadcasts int32 }

func (s interval) density() ratio { return ratio{int64(s.broadcasts), int64(s.to-s.from) + 1} }

// densestInterval takes a block from windowsFor, and looks for the interval that needs the most
// broadcasts per slot: windows of one page that do not overlap need one each. If that
// is more than the channels, Hall's condition fails. It tries evenly spaced starts,
// then closer ones around the best, each in O(arrivals + slots).
func (b *block) densestInterval(m *pacing.Meter) interval {
	const tries, zoom = 24, 6 // the closer starts span four of the wider gaps
	var best interval
	counts := make([]int32, b.slots)
	for from, spacing := int32(0), b.slots/tries+1; ; {
		for start := from; start < min(from+tries*spacing, b.slots) && m.Spend(int64(len(b.arrivals)+int(b.slots))); start += spacing {
			if s := b.densestFrom(start, counts); best.density().less(s.density()) {
				best = s
			}
		}
		if spacing == 1 {
			return best
		}
		spacing = max(spacing/zoom, 1)
		from = max(best.from-spacing*tries/2, 0)
	}
}

// densestFrom takes each page's windows greedily, which gives the most that end
// by any slot. It leaves counts at zero.
func (b *block) densestFrom(start int32, counts []int32) interval {
	for page := range b.pages() {
		free := start
		for i := b.first[page]; i < b.first[page+1]; i++ {
			if b.arrivals[i].release >= free {
				free = b.due(i) + 1
				counts[free-1]++
			}
		}
	}
	best := interval{from: start, to: start}
	for s := best; s.to < b.slots; s.to++ {
		s.broadcasts += counts[s.to]
		if best.density().less(s.density()) {
			best = s
		}
		counts[s.to] = 0
	}
	return best
}
