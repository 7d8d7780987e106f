package radix_test

import (
	"cmp"
	"context"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/schedd/schedd/internal/engine/radix"
)

func TestOrderMatchesAStableSort(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	// The masks make keys differ everywhere, nowhere, at the top, at the bottom, and in long runs.
	masks := []uint64{1<<64 - 1, 0, 0xff << 56, 1<<20 - 1, 1<<63 | 1<<32 - 1}
	for width := range 65 {
		for _, n := range []int{0, 1, 255, 256, 3000} {
			for _, mask := range masks {
				keys, want := make([]uint64, n), make([]int32, n)
				for i := range keys {
					keys[i], want[i] = random.Uint64()&mask>>(64-width), int32(i)
				}
				slices.SortFunc(want, func(a, b int32) int { return cmp.Or(cmp.Compare(keys[a], keys[b]), cmp.Compare(a, b)) })
				if got := radix.Order(t.Context(), n, width, func(i int) uint64 { return keys[i] }); got == nil || !slices.Equal(got, want) {
					t.Fatalf("%d keys of %d bits under the mask %x: wrong order", n, width, mask)
				}
			}
		}
	}
}

func TestOrderGivesUpWhenTheContextEnds(t *testing.T) {
	const n = 1000
	// The second half of the calls is for the lower halves of the keys.
	for _, lastCall := range []int{1, n, 2 * n} {
		ctx, cancel := context.WithCancel(t.Context())
		calls := 0
		order := radix.Order(ctx, n, 64, func(i int) uint64 {
			if calls++; calls == lastCall {
				cancel()
			}
			return uint64(n - i)
		})
		if cancel(); order != nil {
			t.Errorf("cancelled at call %d, but there is an order", lastCall)
		}
	}
}
