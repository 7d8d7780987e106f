package allocation

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/schedd/schedd/internal/engine"
	"github.com/schedd/schedd/internal/engine/enginetest"
)

func TestRefusalsNameTheFieldAndTheFix(t *testing.T) {
	tight := zipfProblem(1, 40, 2, MaxLength)
	tight.Epsilon = 1e-9
	for name, c := range map[string]struct {
		p                     *Problem
		algorithm, field, fix string
	}{
		"unknown name":          {papersExample(), "greedy", "algorithm", LengthClasses},
		"unequal dichotomic":    {zipfProblem(1, 9, 2, 9), Dichotomic, "algorithm", FPTAS},
		"large dichotomic":      {zipfProblem(1, 20_000, 10_000, 1), Dichotomic, "algorithm", engine.Auto},
		"unequal four channels": {zipfProblem(1, 9, 3, 9), FourChannels, "algorithm", engine.Auto},
		"five channels":         {zipfProblem(1, 9, 5, 1), FourChannels, "algorithm", engine.Auto},
		"three knapsacks":       {papersExample(), Knapsack, "algorithm", engine.Auto},
		"one channel fptas":     {zipfProblem(1, 9, 1, 9), FPTAS, "algorithm", engine.Auto},
		"long knapsack":         {zipfProblem(1, 40, 2, MaxLength), Knapsack, "algorithm", FPTAS},
		"tight fptas":           {tight, FPTAS, "algorithm", "larger epsilon"},
		"many lengths":          {zipfProblem(1, 100, 3, 1000), LengthClasses, "algorithm", engine.Auto},
		"large classes":         {zipfProblem(1, 3000, 3, 2), LengthClasses, "algorithm", engine.Auto},
		"no channel":            {&Problem{Items: []Item{{1, 1}}}, "", "channels", "from 1"},
		"no item":               {&Problem{Channels: 1}, "", "items", "from 1"},
		"no demand":             {&Problem{Channels: 1, Items: []Item{{0, 1}}}, "", "items", "positive"},
		"not a number":          {&Problem{Channels: 1, Items: []Item{{math.NaN(), 1}}}, "", "items", "item 0"},
		"no length":             {&Problem{Channels: 1, Items: []Item{{1, 1}, {1, 0}}}, "", "items", "item 1"},
		"large epsilon":         {&Problem{Channels: 2, Items: []Item{{1, 1}}, Epsilon: 2}, FPTAS, "epsilon", "at most 1"},
	} {
		_, err := Solve(t.Context(), c.p, engine.Options{Algorithm: c.algorithm})
		var refusal *engine.Refusal
		if !errors.As(err, &refusal) || refusal.Field != c.field || !strings.Contains(refusal.Reason, c.fix) {
			t.Errorf("%s: got %v, want a refusal of %s that mentions %q", name, err, c.field, c.fix)
		}
	}
}

// fuse is a context that ends once it has been looked at a number of times.
type fuse struct {
	context.Context
	looks int
}

func (f *fuse) Err() error {
	if f.looks--; f.looks < 0 {
		return context.DeadlineExceeded
	}
	return nil
}

// mustStopSoundly ends the context after some looks at it, and requires a true bound
// and the true reason.
func mustStopSoundly(t rapid.TB, p *Problem, algorithm string, looks int, optimum float64) {
	t.Helper()
	ctx := &fuse{Context: context.Background(), looks: looks}
	r := mustSolve(ctx, t, p, engine.Options{Algorithm: algorithm})
	if !atMost(r.Bound, optimum) || r.StoppedBy == engine.ByTimeLimit && ctx.looks >= 0 || r.StoppedBy == engine.ByStall {
		t.Fatalf("%s gave %+v after %d looks, and the optimum is %v", algorithm, r.Outcome, looks, optimum)
	}
}

func TestEveryAlgorithmCanBeStoppedAnywhere(t *testing.T) {
	enginetest.Check(t, func(t *rapid.T) {
		var p *Problem
		algorithm := rapid.SampledFrom(Algorithms).Draw(t, "algorithm")
		switch algorithm {
		case Dichotomic, FourChannels:
			p = drawProblem(t, 7, 1, 4, sameLengths)
		case Knapsack, FPTAS:
			p = drawProblem(t, 7, 2, 2, shortLengths)
		default:
			p = drawProblem(t, 7, 1, 5, anyLengths)
		}
		mustStopSoundly(t, p, algorithm, rapid.IntRange(0, 60).Draw(t, "looks"), bruteForce(p))
	})
}

func TestSearchesCanBeStoppedAnywhere(t *testing.T) {
	for _, p := range []*Problem{zipfProblem(2, 24, 8, 1000), zipfProblem(2, 70, 3, 1000)} {
		optimum := mustSolve(t.Context(), t, p, engine.Options{}).Objective
		for looks := 1; looks < 2000; looks += 1 + looks/6 {
			mustStopSoundly(t, p, engine.Auto, looks, optimum)
		}
	}
}

func TestCancelledSolveReturnsTheBaseline(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	r := mustSolve(ctx, t, zipfProblem(1, 500, 4, 100), engine.Options{})
	if r.Algorithm != Flat || r.StoppedBy != engine.ByCancel || r.Status != engine.Feasible || r.Bound <= 0 {
		t.Errorf("got %+v", r.Outcome)
	}
}

func TestLocalSearchImprovesOnTheCutAndRepeatsItself(t *testing.T) {
	p := zipfProblem(1, 250, 40, 10_000)
	items := slices.Clone(p.Items)
	var reports []engine.Progress
	r := mustSolve(t.Context(), t, p, engine.Options{Seed: 1, Progress: func(p engine.Progress) { reports = append(reports, p) }})
	if r.Algorithm != LocalSearch || r.StoppedBy != engine.ByStall || !slices.Equal(items, p.Items) {
		t.Fatalf("got %+v", r.Outcome)
	}
	for i, now := range reports[1:] {
		if before := reports[i]; !atMost(now.Objective, before.Objective) || now.Bound < before.Bound {
			t.Errorf("progress went from %v to %v", before, now)
		}
	}
	if last := reports[len(reports)-1]; len(reports) < 4 || last != (engine.Progress{Objective: r.Objective, Bound: r.Bound}) {
		t.Errorf("%d reports ended with %v, and the result is %+v", len(reports), last, r.Outcome)
	}

	if again := mustSolve(t.Context(), t, p, engine.Options{Seed: 1, Cores: engine.FixedCores(2)}); !reflect.DeepEqual(again, r) {
		t.Error("the same seed gave another result")
	}
	if other := mustSolve(t.Context(), t, p, engine.Options{Seed: 2}); reflect.DeepEqual(other.Plan, r.Plan) {
		t.Error("another seed gave the same plan")
	}
	early := mustSolve(t.Context(), t, p, engine.Options{GapLimit: 0.02})
	if early.StoppedBy != engine.ByGapLimit || early.Algorithm != OrderedCut || engine.Gap(early.Objective, early.Bound) > 0.02 || early.Objective <= r.Objective {
		t.Errorf("a gap limit gave %+v, and none gave %v", early.Outcome, r.Objective)
	}
}

func TestDescentNeverRaisesTheCost(t *testing.T) {
	s := startSolve(t.Context(), zipfProblem(1, 300, 12, 1000))
	s.cutAndBound(t.Context())
	a := s.newAnnealer(rand.NewPCG(1, 0))
	a.findBorders()
	before := s.cost
	for trial := range 5000 {
		a.try(a.borders[trial%len(a.borders)], 0)
		groups, cost := s.groups(a.channel)
		for k, group := range groups {
			if group.length != a.groups[k].length || engine.Gap(group.weight, a.groups[k].weight) > tolerance {
				t.Fatalf("trial %d: channel %d holds %v, not %v", trial, k, group, a.groups[k])
			}
		}
		if !atMost(cost, before) {
			t.Fatalf("trial %d raised the cost from %v to %v", trial, before, cost)
		}
		before = cost
	}
	if before >= s.cost {
		t.Error("no trial lowered the cost")
	}
}
