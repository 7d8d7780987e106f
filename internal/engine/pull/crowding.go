package pull

import "github.com/schedd/schedd/internal/engine/pacing"

// stretch is a range of slots, both ends included, with a number of broadcasts that
// must fall within it.
type stretch struct{ from, to, broadcasts int32 }

func (s stretch) density() ratio { return ratio{int64(s.broadcasts), int64(s.to-s.from) + 1} }

// mostCrowded takes a block from within, and looks for the stretch that needs the most
// broadcasts per slot: windows of one page that do not overlap need one each. If that
// is more than the channels, some window must be missed. It tries evenly spaced starts,
// then closer ones around the best, each in O(arrivals + slots).
func (b *block) mostCrowded(m *pacing.Meter) stretch {
	const tries, zoom = 24, 6
	var best stretch
	counts := make([]int32, b.slots)
	for from, spacing := int32(0), b.slots/tries+1; ; {
		for start := from; start < min(from+tries*spacing, b.slots) && m.Spend(int64(len(b.arrivals)+int(b.slots))); start += spacing {
			if s := b.mostCrowdedFrom(start, counts); best.density().less(s.density()) {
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

// mostCrowdedFrom takes each page's windows greedily, which gives the most that end
// by any slot. It leaves counts at zero.
func (b *block) mostCrowdedFrom(start int32, counts []int32) stretch {
	for page := range b.pages() {
		free := start
		for i := b.first[page]; i < b.first[page+1]; i++ {
			if b.arrivals[i].release >= free {
				free = b.due(i) + 1
				counts[free-1]++
			}
		}
	}
	best := stretch{from: start, to: start}
	for s := best; s.to < b.slots; s.to++ {
		if s.broadcasts += counts[s.to]; best.density().less(s.density()) {
			best = s
		}
		counts[s.to] = 0
	}
	return best
}
