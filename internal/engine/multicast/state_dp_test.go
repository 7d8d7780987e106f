package multicast

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/schedd/schedd/internal/engine"
	"github.com/schedd/schedd/internal/engine/enginetest"
)

func TestStateDPMatchesBruteForce(t *testing.T) {
	enginetest.Check(t, func(t *rapid.T) { wantOptimum(t, keepPaperRules(randomProblem(t, 1)), StateDP) })
}

func TestStateDPOnThePapersExampleAndWhereItsRecurrenceFails(t *testing.T) {
	crowd := unruled(6, 2, 0, 1, 2, 3)
	crowd.Bookings[0].Weight, crowd.Bookings[1].Weight = 50, 3
	for _, c := range []struct {
		name   string
		p      *Problem
		cost   float64
		starts []int64
	}{
		{"the paper's Figure 5", unruled(4, 2, 0, 1, 3, 6), 1, nil},
		{"a stream outlasts the table, where (13) gives 2", unruled(3, 1, 0, 2), 1, []int64{0, 3}},
		{"some already wait, where (13) gives 7", crowd, 6, []int64{0, 2, 6}},
	} {
		r := mustSolve(t, c.p, StateDP)
		if r.Status != engine.Optimal || r.Objective != c.cost || c.starts != nil && !slices.Equal(startsOf(r.Plan), c.starts) {
			t.Errorf("%s: got %v with %+v", c.name, r.Plan, r.Outcome)
		}
	}
}

func TestStateDPAgreesWithAutoBeyondBruteForce(t *testing.T) {
	for channels := 1; channels <= 6; channels++ {
		p := scattered(150+channels, 300, 14, channels)
		if got, want := mustSolve(t, p, StateDP).Objective, mustSolve(t, p, engine.Auto).Objective; got != want {
			t.Errorf("%d channels: state_dp gives %v, auto %v", channels, got, want)
		}
	}
}
