package carousel

import "slices"

// rankBy returns the numbers below n in ascending order of a key; ties keep their order.
func rankBy(n int, key func(i int) float64) []int {
	type keyed struct {
		key   float64
		index int
	}
	pairs := make([]keyed, n)
	for i := range pairs {
		pairs[i] = keyed{key(i), i}
	}
	slices.SortFunc(pairs, func(a, b keyed) int {
		switch {
		case a.key < b.key:
			return -1
		case a.key > b.key:
			return 1
		}
		return a.index - b.index
	})
	order := make([]int, n)
	for k, pair := range pairs {
		order[k] = pair.index
	}
	return order
}
