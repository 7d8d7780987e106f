package carousel

import (
	"cmp"
	"slices"

	"github.com/schedd/schedd/internal/engine/minheap"
)

// partition splits a frequency table's items into a group for each channel, with nearly equal
// loads, in O(items log items). Heavy items go, heaviest first, to the lightest channel (LPT).
// The rest follow from the longest to the shortest, so that short items seldom wait behind long
// ones. A group may be a little too heavy, if its items can be sent less often.
func partition(r frequencyTable, choices countSet) [][]int {
	const heavyShare = 1.0 / 8 // of a channel's load
	groups := make([][]int, r.channels)
	if r.channels == 1 {
		for i := range r.items {
			groups[0] = append(groups[0], i)
		}
		return groups
	}
	sparsest, _ := sparsestTable(r.catalogue, r.period, choices)
	load := func(i int) int64 { return r.counts[i] * r.items[i].length }
	need := func(i int) int64 { return sparsest.counts[i] * r.items[i].length }
	needs := make([]int64, r.channels)
	give := func(channel int32, i int) {
		groups[channel] = append(groups[channel], i)
		needs[channel] += need(i)
	}

	left := r.packetsSent()
	heavy := int64(heavyShare * left / float64(r.channels))
	// loads holds the channels, by the packets that they have been given.
	loads := make(minheap.Heap[int32], r.channels)
	for channel := range loads {
		loads[channel].Value = int32(channel)
	}
	items := rankBy(len(r.items), func(i int) float64 {
		if load(i) > heavy {
			return -float64(load(i))
		}
		return -float64(r.items[i].length)
	})
	for ; len(items) > 0 && load(items[0]) > heavy; items = items[1:] {
		give(loads[0].Value, items[0])
		loads.RaiseLeast(loads[0].Key + load(items[0]))
	}
	slices.SortFunc(loads, func(a, b minheap.Entry[int32]) int {
		return cmp.Or(cmp.Compare(b.Key, a.Key), cmp.Compare(a.Value, b.Value))
	})
	for k, channel := range loads {
		level, last := left/float64(len(loads)-k), k == len(loads)-1
		for ; len(items) > 0; items = items[1:] {
			i := items[0]
			if !last && (float64(channel.Key+load(i)/2) > level || needs[channel.Value]+need(i) > r.period) {
				break
			}
			give(channel.Value, i)
			channel.Key += load(i)
		}
		left -= float64(channel.Key)
	}
	return slices.DeleteFunc(groups, func(group []int) bool { return len(group) == 0 })
}
