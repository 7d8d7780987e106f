package fenwick

import (
	"testing"

	"pgregory.net/rapid"

	"github.com/schedd/schedd/internal/engine/enginetest"
)

func TestTreeMatchesPlainSums(t *testing.T) {
	enginetest.Check(t, func(t *rapid.T) {
		n := rapid.IntRange(0, 20).Draw(t, "elements")
		tree, sums := make(Tree, n), make([]int64, n+1)
		for range 5 {
			at, amount := rapid.IntRange(0, n).Draw(t, "at"), rapid.Int64Range(-9, 9).Draw(t, "amount")
			tree.Add(at, amount)
			for i := range sums {
				if i > at {
					sums[i] += amount
				}
				if got := tree.Before(i); got != sums[i] {
					t.Fatalf("the sum before %d is %d, want %d", i, got, sums[i])
				}
			}
		}
	})
}
