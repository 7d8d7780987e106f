package pull

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/schedd/schedd/internal/engine"
	"github.com/schedd/schedd/internal/engine/enginetest"
)

func TestNoBoundPassesTheOptimumAndAutoReachesIt(t *testing.T) {
	enginetest.Check(t, func(t *rapid.T) {
		p := drawProblem(t, goals...)
		optimum := bruteForce(p)
		for _, algorithm := range Algorithms {
			if !applies(algorithm, p.Goal) {
				continue
			}
			best := optimum
			if algorithm == TwoSpeed {
				best = bruteForce(&Problem{p.Goal, 2 * p.Channels, p.Pages, p.Requests})
			}
			r := mustSolve(t, p, engine.Options{Algorithm: algorithm, Progress: func(at engine.Progress) {
				if better(p.Goal, best, at.Bound) || better(p.Goal, at.Objective, best) {
					t.Fatalf("%s reports %+v, and the optimum is %v", algorithm, at, best)
				}
			}})
			closed := r.Status == engine.Optimal
			if better(p.Goal, best, r.Bound) || closed && r.Objective != best || algorithm == engine.Auto && !closed {
				t.Fatalf("%s: %+v, and the optimum is %v", algorithm, r.Outcome, best)
			}
		}
	})
}

func TestNumbersAtTheEndsOfTheirRangesStayExact(t *testing.T) {
	enginetest.Check(t, func(t *rapid.T) {
		p := drawProblem(t, goals...)
		const far, stretch = 1e15 - 20, 1e14
		want, scale := bruteForce(p), int64(1)
		var weight float64
		for _, r := range p.Requests {
			weight += float64(r.Weight)
		}
		for weight > 0 && 2*float64(scale)*weight*p.Horizon() <= MaxCost {
			scale *= 2
		}
		for i := range p.Requests {
			r := &p.Requests[i]
			window := r.Deadline - r.At
			if p.Goal == DelayFactor {
				window *= stretch
			}
			r.At, r.Weight = r.At-far, r.Weight*scale
			r.Deadline = r.At + window
		}
		switch p.Goal {
		case DelayFactor:
			want = bruteForce(p)
		case TotalResponse, Throughput:
			want *= float64(scale)
		}
		if r := mustSolve(t, p, engine.Options{}); r.Status != engine.Optimal || r.Objective != want {
			t.Fatalf("%+v, want optimal %v", r.Outcome, want)
		}
	})
}

func TestAutoBeatsEveryRuleAndClosesMostOfTheGap(t *testing.T) {
	for _, goal := range goals {
		p := traffic(goal, 7, 900, 40, 100)
		p.Channels = 2
		r := mustSolve(t, p, engine.Options{GapLimit: 0.01})
		if engine.Gap(r.Objective, r.Bound) > 0.01 || r.StoppedBy != engine.ByGapLimit && r.StoppedBy != engine.ByProof {
			t.Errorf("%s: %+v", goal, r.Outcome)
		}
		for _, rule := range rules {
			if !applies(rule, goal) {
				continue
			}
			named := mustSolve(t, p, engine.Options{Algorithm: rule})
			if !better(goal, r.Objective, named.Objective) || better(goal, r.Objective, named.Bound) || rule == FIFO && named.Objective != r.Baseline.Objective {
				t.Errorf("%s: auto has %+v, and %s has %+v", goal, r.Outcome, rule, named.Outcome)
			}
		}
	}
}

// bursts returns several congested stretches, with idle slots between them.
func bursts(goal Goal, idle int64) *Problem {
	p := &Problem{Goal: goal, Channels: 1, Pages: 20}
	for k := range int64(6) {
		for _, r := range traffic(goal, uint64(k), 250, p.Pages, 50).Requests {
			r.At, r.Deadline = r.At+k*idle, r.Deadline+k*idle
			p.Requests = append(p.Requests, r)
		}
	}
	return p
}

func TestThePlanDependsOnNeitherCoresNorIdleTime(t *testing.T) {
	const near, far = 1000, 1e12
	for _, goal := range goals {
		for _, algorithm := range []string{engine.Auto, LPRounding, TwoSpeed} {
			if !applies(algorithm, goal) {
				continue
			}
			o := engine.Options{Algorithm: algorithm, Seed: 5, GapLimit: 0.001}
			alone := mustSolve(t, bursts(goal, near), o)
			o.Cores = engine.FixedCores(3)
			helped := mustSolve(t, bursts(goal, far), o)
			for i := range helped.Plan {
				helped.Plan[i].At -= helped.Plan[i].At / far * (far - near)
			}
			if !slices.Equal(alone.Plan, helped.Plan) || alone.Bound != helped.Bound {
				t.Errorf("%s, %s: %+v alone, and %+v with spare cores", goal, algorithm, alone.Outcome, helped.Outcome)
			}
		}
	}
}

func TestTheSeedChangesARounding(t *testing.T) {
	p := traffic(Throughput, 1, 400, 40, 50)
	plan := func(seed uint64) Plan { return mustSolve(t, p, engine.Options{Algorithm: LPRounding, Seed: seed}).Plan }
	if slices.Equal(plan(1), plan(2)) {
		t.Error("two seeds gave the same plan")
	}
}

func TestACancelKeepsTheBestPlanSoFar(t *testing.T) {
	for _, goal := range goals {
		ctx, cancel := context.WithCancel(t.Context())
		var reports []engine.Progress
		r, err := Solve(ctx, traffic(goal, 3, 20000, 500, 3000), engine.Options{Progress: func(at engine.Progress) {
			if reports = append(reports, at); len(reports) == 3 {
				cancel()
			}
		}})
		cancel()
		if err != nil || r.StoppedBy != engine.ByCancel || r.Status != engine.Feasible {
			t.Fatalf("%s: %+v, error %v", goal, r.Outcome, err)
		}
		for k, at := range reports[1:] {
			if better(goal, reports[k].Objective, at.Objective) || better(goal, at.Bound, reports[k].Bound) {
				t.Errorf("%s: progress went backwards: %v", goal, reports)
			}
		}
	}
}

func TestAnExpiredContextStillGivesAPlan(t *testing.T) {
	ctx, cancel := context.WithTimeout(t.Context(), 0)
	defer cancel()
	p := traffic(Throughput, 3, 50000, 500, 3000)
	for _, algorithm := range slices.DeleteFunc(slices.Clone(Algorithms), func(name string) bool { return name == FIFO }) {
		r, err := Solve(ctx, p, engine.Options{Algorithm: algorithm})
		if err != nil || r.StoppedBy != engine.ByTimeLimit || r.Objective < r.Baseline.Objective {
			t.Errorf("%s: %+v, error %v", algorithm, r.Outcome, err)
		}
	}
}

func TestASearchThatGetsNowhereStalls(t *testing.T) {
	s := newSolve(traffic(TotalResponse, 1, 100, 10, 10), engine.Options{})
	if stop := s.runAuto(t.Context(), func(_ *part, e effort) { e.Spend(quantum) }); stop != engine.ByStall {
		t.Errorf("stopped by %s", stop)
	}
}

func TestRefusals(t *testing.T) {
	for _, c := range []struct {
		goal             Goal
		algorithm, field string
		weight           int64
	}{
		{TotalResponse, "lifo", "algorithm", 1},
		{MaxResponse, EDF, "algorithm", 1},
		{DelayFactor, LPRounding, "algorithm", 1},
		{TotalResponse, TwoSpeed, "algorithm", 1},
		{TotalResponse, FIFO, "requests", MaxCost},
	} {
		p := &Problem{Goal: c.goal, Channels: 1, Pages: 1, Requests: []Request{{Deadline: 1, Weight: c.weight}}}
		_, err := Solve(t.Context(), p, engine.Options{Algorithm: c.algorithm})
		if refusal := new(engine.Refusal); !errors.As(err, &refusal) || refusal.Field != c.field {
			t.Errorf("%+v: got %v", c, err)
		}
	}
}

// BenchmarkRules has a million requests in no order, on a channel that is mostly idle,
// busy in short spells, or always congested.
func BenchmarkRules(b *testing.B) {
	for _, slots := range []int64{100_000_000, 1_500_000, 100_000} {
		p := traffic(Throughput, 1, 1_000_000, 10_000, slots)
		for _, rule := range rules {
			b.Run(fmt.Sprintf("slots=%d/%s", slots, rule), func(b *testing.B) {
				b.ReportAllocs()
				for b.Loop() {
					mustSolve(b, p, engine.Options{Algorithm: rule})
				}
			})
		}
	}
}
