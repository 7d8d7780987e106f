package pull

import "slices"

// quickBound returns a cost that no schedule beats, in O(arrivals log arrivals).
// Pages that are asked for in one slot must queue for the channels, whatever else
// waits; at best the heaviest, or the most urgent, go first.
func (b *block) quickBound() ratio {
	bound := whole(0)
	if b.goal == Throughput {
		return bound
	}
	var keys []int64
	for coming := b.byRelease; len(coming) > 0; {
		keys = keys[:0]
		for release := b.arrivals[coming[0]].release; len(coming) > 0 && b.arrivals[coming[0]].release == release; coming = coming[1:] {
			switch a := &b.arrivals[coming[0]]; {
			case b.goal == TotalResponse:
				keys = append(keys, -a.weight)
			case b.gapEnd(coming[0]) > release:
				keys = append(keys, a.window)
			default:
				// The page is counted with a later arrival of this slot.
				bound = bound.atLeast(ratio{1, a.window})
			}
		}
		slices.Sort(keys)
		for place, key := range keys {
			if response := int64(place/b.channels + 1); b.goal == TotalResponse {
				bound.num -= key * response
			} else {
				bound = bound.atLeast(ratio{response, key})
			}
		}
	}
	return bound
}
