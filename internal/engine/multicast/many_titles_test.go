package multicast

import (
	"testing"

	"pgregory.net/rapid"

	"github.com/schedd/schedd/internal/engine"
	"github.com/schedd/schedd/internal/engine/enginetest"
)

func TestManyTitlesMatchBruteForce(t *testing.T) {
	enginetest.Check(t, func(t *rapid.T) {
		wantOptimum(t, randomProblem(t, rapid.IntRange(2, 4).Draw(t, "titles")), engine.Auto)
	})
}
