package carousel

import (
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/schedd/schedd/internal/engine"
	"github.com/schedd/schedd/internal/engine/enginetest"
)

// The layout is made for long intervals, but must keep the rules with any.
func TestFairQueueSendsItsCountsProperly(t *testing.T) {
	enginetest.Check(t, func(rt *rapid.T) {
		p := &Problem{Channels: rapid.IntRange(1, 5).Draw(rt, "channels"), MaxPeriod: engine.NoLimit}
		for i := range rapid.IntRange(1, 12).Draw(rt, "items") {
			popularity := float64(rapid.IntRange(max(1-i, 0), 100).Draw(rt, "popularity"))
			p.Items = append(p.Items, Item{Popularity: popularity, Length: rapid.Int64Range(1, 30).Draw(rt, "length"), MaxService: engine.NoLimit})
		}
		s := solve{catalogue: newCatalogue(p), relaxed: relaxation{price: rapid.Float64Range(0.1, 100).Draw(rt, "price")}}
		r := s.round(rapid.Float64Range(1, 500).Draw(rt, "span"), rapid.Float64Range(0, 50).Draw(rt, "fee"))
		plan := s.fairQueue(t.Context(), r)
		e := Evaluate(p, plan)
		if len(e.Violations) > 0 || float64(plan.Period) < r.period {
			rt.Fatalf("%+v, in a period of %d for %g", e.Violations, plan.Period, r.period)
		}
		for i, item := range e.Items {
			if want := r.count(&s.items[i]); item.Repetitions != want {
				rt.Fatalf("item %d is sent %d times, not %d", i, item.Repetitions, want)
			}
		}
	})
}

func largeProblem(items, channels int) *Problem {
	p := &Problem{Channels: channels, MaxPeriod: engine.NoLimit}
	for i := range items {
		_, spread := math.Modf(float64(i) * math.Phi)
		p.Items = append(p.Items, Item{Popularity: math.Pow(float64(i+1), -0.8), Length: int64(math.Pow(1001, spread)), MaxService: engine.NoLimit})
	}
	return p
}

func TestALargeCatalogueOutgrowsMaxRunsAndNearsItsBound(t *testing.T) {
	r, err := Solve(t.Context(), largeProblem(300_000, 3), engine.Options{})
	if err != nil {
		t.Fatal(err)
	}
	if runs := r.Plan.Runs(); r.Objective > 1.03*r.Bound || runs <= MaxRuns || runs > 10*300_000 {
		t.Errorf("%+v in %d runs", r.Outcome, runs)
	}
}

func TestALargeCatalogueKeepsItsLimits(t *testing.T) {
	const items, runBytes = 250_000, 200
	for name, limit := range map[string]func(*Problem){
		"bytes":  func(p *Problem) { p.RunBytes = func(Run) int { return runBytes } },
		"period": func(p *Problem) { p.MaxPeriod = 3 * newCatalogue(p).packets / 2 },
	} {
		p := largeProblem(items, 1)
		limit(p)
		r, err := Solve(t.Context(), p, engine.Options{})
		if err != nil || r.Algorithm != SquareRoot || r.Plan.Period > p.MaxPeriod {
			t.Errorf("%s: %+v, %v", name, r.Outcome, err)
		}
		if size := runBytes * r.Plan.Runs(); p.RunBytes != nil && size > MaxPlanBytes*5/4+2*items*runBytes {
			t.Errorf("the plan takes %d bytes", size)
		}
	}
}

// Item 0 has more airings than a batch holds, and the others fill two more.
func TestEvaluateReadsAPlanInBatches(t *testing.T) {
	const others = 3
	p := &Problem{Channels: 1, MaxPeriod: engine.NoLimit}
	var runs []Run
	for i := range 1 + others {
		p.Items = append(p.Items, Item{Popularity: 1, Length: 1, MaxService: engine.NoLimit})
		if i > 0 {
			runs = append(runs, Run{Item: 0, Slots: 1}, Run{Item: i, Slots: 1})
		}
	}
	once := Evaluate(p, Plan{Period: int64(len(runs)), Channels: [][]Run{runs}})
	runs = slices.Repeat(runs, batchAirings/2)
	many := Evaluate(p, Plan{Period: int64(len(runs)), Channels: [][]Run{runs}})
	for i, want := range once.Items {
		want.Repetitions *= batchAirings / 2
		if many.Items[i] != want {
			t.Errorf("item %d has %+v, want %+v", i, many.Items[i], want)
		}
	}
}

func BenchmarkMillionItems(b *testing.B) {
	p := largeProblem(1_000_000, 1)
	for b.Loop() {
		if _, err := Solve(b.Context(), p, engine.Options{}); err != nil {
			b.Fatal(err)
		}
	}
}
