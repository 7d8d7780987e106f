package carousel

import (
	"context"
	"errors"
	"fmt"
	"reflect"
	"strings"
	"testing"

	"github.com/schedd/schedd/internal/engine"
)

func TestAutoIsAsGoodAsEveryShortPeriod(t *testing.T) {
	random := seeded(9)
	for range 20 {
		p := randomProblem(random, 1+random.IntN(3), 1, 2)
		p.Items[0].Cost = float64(random.IntN(5))
		if got, want := solved(t, p, engine.Auto).Objective, bruteForce(p, 8); !noMore(got, want) {
			t.Errorf("%+v: %v, and a short period gives %v", p, got, want)
		}
	}
}

func TestAutoComesCloseToTheBound(t *testing.T) {
	within := func(p *Problem, factor float64) {
		t.Helper()
		if r := solved(t, p, engine.Auto); r.Objective > factor*r.Bound || r.Objective > r.Baseline.Objective {
			t.Errorf("%d items on %d channels: %v, with a bound of %v and the baseline %v", len(p.Items), p.Channels, r.Objective, r.Bound, r.Baseline)
		}
	}
	random := seeded(10)
	for range 15 {
		within(randomProblem(random, 2+random.IntN(11), 2+random.IntN(3), 9), 1.04)
	}
	// These need both interruptions and moves between channels.
	within(problemOf(2, free(14, 8), free(6, 8), free(76, 1), free(50, 6)), 1.05)
	within(problemOf(2, free(34, 3), free(4, 9), free(75, 1), free(6, 7)), 1.05)
	within(zipfProblem(300, 1, 300), 1.01)
	within(zipfProblem(1000, 5, 1000), 1.01)
}

func TestExtremeItemsAreSentInFewRuns(t *testing.T) {
	dear := Item{Popularity: 0, Cost: 1e12, Length: 4, MaxService: engine.NoLimit}
	for name, c := range map[string]struct {
		p      *Problem
		factor float64
		runs   int
	}{
		"a billion packets":     {problemOf(1, free(1, 1e9), free(2, 7e8), free(5, 123_456_789)), 1.1, 1000},
		"channels to spare":     {problemOf(1_000_000, free(1, 6), free(3, 8), free(0, 5)), 1, 3},
		"coprime billions":      {problemOf(3, free(1, 1e9), free(2, 999_999_937), free(1, 999_999_929)), 1.001, 6},
		"nobody wants it":       {problemOf(1, free(1, 3), free(1, 3), free(0, 5)), 1.01, 3000},
		"unwanted and dear":     {problemOf(2, free(1, 1), dear), 1.01, 4},
		"the same items, twice": {problemOf(2, free(1, 3), free(1, 3), free(1, 3), free(1, 3)), 1, 4},
	} {
		if r := solved(t, c.p, engine.Auto); r.Objective > c.factor*r.Bound || r.Plan.Runs() > c.runs {
			t.Errorf("%s: %v in %d runs, with a bound of %v", name, r.Objective, r.Plan.Runs(), r.Bound)
		}
	}
}

func TestEveryAlgorithmSendsAnUnwantedItem(t *testing.T) {
	p := problemOf(2, free(1, 2), free(0, 3), free(4, 1))
	p.MaxPeriod = 12
	for _, algorithm := range Algorithms {
		if r := solved(t, p, algorithm); !r.Status.HasPlan() || r.Evaluation.Items[1].Repetitions < 1 {
			t.Errorf("%s: %s, with %+v", algorithm, r.Status, r.Evaluation.Items)
		}
	}
}

func TestWhatIsTooLargeIsRefusedWithAnAlternative(t *testing.T) {
	p := problemOf(1, free(1, 1e9), free(1, 1))
	for _, algorithm := range []string{Randomized, Greedy, Periodic, Exact, "fastest"} {
		var refusal *engine.Refusal
		_, err := Solve(t.Context(), p, engine.Options{Algorithm: algorithm})
		if !errors.As(err, &refusal) || refusal.Field != "algorithm" || !strings.Contains(refusal.Reason, engine.Auto) {
			t.Errorf("%s: %v", algorithm, err)
		}
	}
}

func TestThePlanDependsOnTheSeedAndNotOnTheCores(t *testing.T) {
	for _, p := range []*Problem{randomProblem(seeded(11), 9, 3, 9), zipfProblem(220, 2, 50)} {
		alone := solvedWith(t, p, engine.Options{Seed: 1, Cores: engine.FixedCores(0)})
		if helped := solvedWith(t, p, engine.Options{Seed: 1, Cores: engine.FixedCores(3)}); !reflect.DeepEqual(alone, helped) {
			t.Errorf("%d items: the result changes with the cores", len(p.Items))
		}
		one, other := solvedWith(t, p, engine.Options{Algorithm: Randomized, Seed: 1}), solvedWith(t, p, engine.Options{Algorithm: Randomized, Seed: 2})
		if reflect.DeepEqual(one.Plan, other.Plan) {
			t.Errorf("%d items: two seeds give one random plan", len(p.Items))
		}
	}
}

func TestProgressImprovesAndAGapLimitStopsIt(t *testing.T) {
	p := zipfProblem(30, 3, 20)
	var heard []engine.Progress
	r := solvedWith(t, p, engine.Options{Progress: func(now engine.Progress) { heard = append(heard, now) }})
	for k := 1; k < len(heard); k++ {
		if heard[k].Objective > heard[k-1].Objective || heard[k].Bound < heard[k-1].Bound {
			t.Errorf("progress went back: %v", heard)
		}
	}
	if last := heard[len(heard)-1]; len(heard) < 3 || last.Objective != r.Objective || last.Bound != r.Bound || r.StoppedBy != engine.ByStall {
		t.Errorf("heard %v; stopped by %s at %v", heard, r.StoppedBy, r.Objective)
	}
	if early := solvedWith(t, p, engine.Options{GapLimit: 0.9}); early.StoppedBy != engine.ByGapLimit || early.Algorithm != Flat {
		t.Errorf("a wide gap limit: %s, stopped by %s", early.Algorithm, early.StoppedBy)
	}
}

// countdown is a context that is cancelled once it has been asked so many times.
type countdown struct {
	context.Context
	left *int
}

func (c countdown) Err() error {
	if *c.left--; *c.left < 0 {
		return context.Canceled
	}
	return nil
}

func TestASearchCanBeStoppedAnywhere(t *testing.T) {
	urgent := randomProblem(seeded(12), 6, 2, 5)
	urgent.Items[0] = limited(1, 4)
	for _, p := range []*Problem{randomProblem(seeded(12), 5, 2, 5), urgent} {
		best := solved(t, p, engine.Auto).Objective
		for _, algorithm := range []string{engine.Auto, Greedy, Periodic, Randomized} {
			for asks, left := 0, -1; left < 0; asks += 1 + asks/2 {
				left = asks
				r, err := Solve(countdown{t.Context(), &left}, p, engine.Options{Algorithm: algorithm})
				switch {
				case err != nil || r.Status == engine.Infeasible || !noMore(r.Bound, best):
					t.Fatalf("%s, stopped at %d: %s with a bound of %v, and the error %v", algorithm, asks, r.Status, r.Bound, err)
				case asks == 0 && r.StoppedBy != engine.ByCancel:
					t.Fatalf("%s, stopped at once: stopped by %s", algorithm, r.StoppedBy)
				case !r.Status.HasPlan() && (p != urgent || len(r.AtFault) == 0):
					t.Fatalf("%s, stopped at %d: %s, with %v at fault", algorithm, asks, r.Status, r.AtFault)
				}
			}
		}
	}
}

func BenchmarkAuto(b *testing.B) {
	for _, size := range [][2]int{{3, 1}, {12, 3}, {300, 1}, {2000, 4}, {100_000, 1}} {
		p := zipfProblem(size[0], size[1], min(float64(size[0]), 1000))
		b.Run(fmt.Sprintf("%d_items_%d_channels", size[0], size[1]), func(b *testing.B) {
			var r Result
			for b.Loop() {
				r = solved(b, p, engine.Auto)
			}
			b.ReportMetric(100*(r.Objective/r.Bound-1), "%_over_bound")
			b.ReportMetric(float64(r.Plan.Runs()), "runs")
		})
	}
}
