package allocation

import (
	"context"
	"math"
	"math/rand/v2"
	"testing"

	"pgregory.net/rapid"

	"github.com/schedd/schedd/internal/engine"
)

// bruteForce tries every partition of the items into at most Channels groups.
func bruteForce(p *Problem) float64 {
	var demand float64
	for _, item := range p.Items {
		demand += item.Popularity
	}
	var place func(i int, groups []Item) float64
	place = func(i int, groups []Item) float64 {
		if i == len(p.Items) {
			var delay float64
			for _, g := range groups {
				delay += float64(g.Length) * g.Popularity / demand / 2
			}
			return delay
		}
		least := math.Inf(1)
		for k, g := range groups {
			groups[k] = Item{g.Popularity + p.Items[i].Popularity, g.Length + p.Items[i].Length}
			least, groups[k] = min(least, place(i+1, groups)), g
		}
		if len(groups) < p.Channels {
			least = min(least, place(i+1, append(groups, p.Items[i])))
		}
		return least
	}
	return place(0, make([]Item, 0, len(p.Items)))
}

// Popularities and lengths come in kinds, so that one problem has many ties and
// zeros, and another spans the whole range.
var (
	popularities = []*rapid.Generator[float64]{
		rapid.SampledFrom([]float64{0, 1, 1, 2, 3}),
		rapid.Map(rapid.IntRange(0, 1000), func(n int) float64 { return float64(n) / 7 }),
		rapid.Map(rapid.IntRange(-60, 150), func(n int) float64 { return math.Pow(10, float64(n)/10) }),
		rapid.SampledFrom([]float64{0, 1e-300, 1e-9, 1, 3, MaxPopularity}),
	}
	shortLengths = []*rapid.Generator[int64]{rapid.Int64Range(1, 3), rapid.Int64Range(1, 40), rapid.SampledFrom([]int64{6, 9, 600})}
	anyLengths   = append([]*rapid.Generator[int64]{
		rapid.Int64Range(1, MaxLength),
		rapid.Int64Range(100_000, 1_000_000),
		rapid.SampledFrom([]int64{1, 2, 1000, MaxLength - 1, MaxLength}),
	}, shortLengths...)
	sameLengths = []*rapid.Generator[int64]{rapid.Just[int64](1), rapid.Just[int64](7), rapid.Just[int64](MaxLength)}
)

// drawProblem draws up to that many items, on a number of channels in the given range.
func drawProblem(t *rapid.T, items, fewestChannels, mostChannels int, lengths []*rapid.Generator[int64]) *Problem {
	popularity := popularities[rapid.IntRange(0, len(popularities)-1).Draw(t, "kind of popularity")]
	length := lengths[rapid.IntRange(0, len(lengths)-1).Draw(t, "kind of length")]
	p := &Problem{Channels: rapid.IntRange(fewestChannels, mostChannels).Draw(t, "channels")}
	wanted := false
	for range items - rapid.IntRange(0, items-1).Draw(t, "fewer items") {
		item := Item{popularity.Draw(t, "popularity"), length.Draw(t, "length")}
		p.Items, wanted = append(p.Items, item), wanted || item.Popularity > 0
	}
	if !wanted {
		p.Items[0].Popularity = 1
	}
	return p
}

// zipfProblem has popularities 1, 1/2, 1/3 and so on, and lengths up to longest.
func zipfProblem(seed uint64, items, channels int, longest int64) *Problem {
	random := rand.New(rand.NewPCG(seed, 0))
	p := &Problem{Channels: channels}
	for _, rank := range random.Perm(items) {
		p.Items = append(p.Items, Item{1 / float64(rank+1), 1 + random.Int64N(longest)})
	}
	return p
}

// mustSolve solves a problem and checks the form of the result.
func mustSolve(ctx context.Context, t rapid.TB, p *Problem, o engine.Options) Result {
	t.Helper()
	r, err := Solve(ctx, p, o)
	if err != nil {
		t.Fatalf("%s: %v", o.Name(), err)
	}
	e := Evaluate(p, r.Plan)
	if len(e.Violations) > 0 || e.Objective != r.Objective || r.Bound > r.Objective || !atMost(r.Objective, r.Baseline.Objective) {
		t.Fatalf("%s gave %+v, which evaluates to %v with violations %v", o.Name(), r.Outcome, e.Objective, e.Violations)
	}
	for k, period := range e.Periods {
		if period == 0 || k > 0 && period < e.Periods[k-1] {
			t.Fatalf("%s gave the periods %v", o.Name(), e.Periods)
		}
	}
	return r
}

// mustProve requires an algorithm to reach and prove the optimum.
func mustProve(t *rapid.T, p *Problem, algorithm string, optimum float64) {
	t.Helper()
	r := mustSolve(t.Context(), t, p, engine.Options{Algorithm: algorithm})
	if r.Status != engine.Optimal || r.StoppedBy != engine.ByProof || engine.Gap(r.Objective, optimum) > tolerance {
		t.Fatalf("%s gave %+v, and the optimum is %v", algorithm, r.Outcome, optimum)
	}
	if algorithm != engine.Auto && r.Algorithm != algorithm {
		t.Fatalf("%s ran in place of %s", r.Algorithm, algorithm)
	}
}

func atMost(a, b float64) bool { return a <= b*(1+tolerance) }

// startSolve returns a solve that has ranked its items and found no plan.
func startSolve(ctx context.Context, p *Problem) *solve {
	s := &solve{catalogue: newCatalogue(p), problem: p, cost: math.Inf(1)}
	s.flat.Objective = math.Inf(1)
	s.rank(ctx, p)
	return s
}

func TestBruteForceSolvesThePapersExample(t *testing.T) {
	if got := bruteForce(papersExample()); engine.Gap(got, 0.915) > tolerance {
		t.Errorf("got %v, want 0.915", got)
	}
}

func papersExample() *Problem {
	return &Problem{Channels: 3, Items: []Item{{0.37, 1}, {0.25, 1}, {0.18, 1}, {0.11, 1}, {0.05, 1}, {0.04, 1}}}
}
