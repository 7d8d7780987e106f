package problem

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/schedd/schedd/internal/engine/enginetest"
)

func TestQuantilesAgreeWithSorting(t *testing.T) {
	enginetest.Check(t, func(t *rapid.T) {
		waits := rapid.SliceOfN(rapid.Int64Range(0, 1<<40), 1, 40).Draw(t, "waits")
		weights := rapid.SliceOfN(rapid.Int64Range(1, 4), len(waits), len(waits)).Draw(t, "weights")
		var people []int64
		for i, wait := range waits {
			people = append(people, slices.Repeat([]int64{wait}, int(weights[i]))...)
		}
		slices.Sort(people)
		covering := func(percent int) float64 { return float64(people[(len(people)*percent+99)/100-1]) }

		got := SummariseWaits(func(yield func(int64, float64) bool) {
			for i := 0; i < len(waits) && yield(waits[i], float64(weights[i])); {
				i++
			}
		}, func(ticks float64) float64 { return ticks })
		if got.P50 != covering(50) || got.P95 != covering(95) || got.Max != covering(100) {
			t.Fatalf("got %+v of %v", got, people)
		}
	})
}
