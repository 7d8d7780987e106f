package carousel

import (
	"math/rand/v2"
	"slices"
)

// newRandomizedRule is the paper's Algorithm 1: a slot carries each item with its
// rate as the probability. In the long run the expected objective is at most
// 2 × bound − 3/2 (Theorem 2). A slot takes O(channels × log items).
//
// For several channels the paper only cites a method. Here the rates are laid end
// to end, and one random offset picks the items at offset, offset + 1, and so on.
// No rate is above 1, so no item is picked twice.
func newRandomizedRule(c *catalogue, r relaxation, seed uint64) slotRule {
	ends := make([]float64, len(c.items))
	var total float64
	for i, m := range c.items {
		total += float64(m.length) / r.intervals[i]
		ends[i] = total
	}
	random := rand.New(rand.NewPCG(seed, 0))
	return func(picked []int) []int {
		offset, from := random.Float64(), 0
		for channel := range c.channels {
			skipped, _ := slices.BinarySearch(ends[from:], offset+float64(channel))
			from += skipped
			if from == len(ends) {
				break
			}
			picked = append(picked, from)
			from++
		}
		return picked
	}
}
