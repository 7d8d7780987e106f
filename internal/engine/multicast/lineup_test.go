package multicast

import (
	"testing"

	"pgregory.net/rapid"

	"github.com/schedd/schedd/internal/engine"
	"github.com/schedd/schedd/internal/engine/enginetest"
)

// wantLineupOptimum holds Auto against brute force on named channels.
func wantLineupOptimum(t rapid.TB, p *Problem) Result {
	best, feasible := bruteForceOnChannels(p)
	r := mustSolve(t, p, engine.Auto)
	switch {
	case !feasible && r.Status != engine.Infeasible:
		t.Fatalf("%+v: got %+v, want a conflict", p, r.Outcome)
	case !feasible:
		wantTrueLineupConflict(t, p, r.Conflict)
	case r.Status != engine.Optimal || r.Objective != float64(best) || r.Bound != r.Objective:
		t.Fatalf("%+v: got %+v, want the optimum %d", p, r.Outcome, best)
	}
	return r
}

// wantTrueLineupConflict checks that what a conflict blames is infeasible by itself.
func wantTrueLineupConflict(t rapid.TB, p *Problem, c *Conflict) {
	limits := *c
	limits.Channels = true
	blamed := limits.isolate(p)
	if !c.Channels && c.SharedChannel == 0 {
		blamed.Channels = min(p.Channels+len(c.Bookings)+len(c.Pins), 5)
	}
	if _, feasible := bruteForceOnChannels(blamed); feasible {
		t.Fatalf("%+v: the conflict %+v has a plan", p, c)
	}
}

func TestTheTwoBruteForcesAgree(t *testing.T) {
	for seed := range 200 {
		p := rapid.Custom(func(t *rapid.T) *Problem { return smallProblem(drawer{t}) }).Example(seed)
		byCount, feasible := bruteForce(p)
		if byChannel, also := bruteForceOnChannels(p); also != feasible || feasible && byChannel != byCount {
			t.Fatalf("%+v: %d (%v) by count, and %d (%v) by channel", p, byCount, feasible, byChannel, also)
		}
	}
}

func TestEachRuleMatchesBruteForce(t *testing.T) {
	for _, rule := range lineupRules {
		t.Run(rule.name, func(t *testing.T) {
			enginetest.Check(t, func(t *rapid.T) {
				p := smallProblem(drawer{t})
				rule.add(drawer{t}, p)
				wantLineupOptimum(t, p)
			})
		})
	}
}

func TestMixesOfRulesMatchBruteForce(t *testing.T) {
	enginetest.Check(t, func(t *rapid.T) { wantLineupOptimum(t, randomLineup(t)) })
}
