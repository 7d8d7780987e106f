package carousel

import (
	"math"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/schedd/schedd/internal/engine"
	"github.com/schedd/schedd/internal/engine/enginetest"
)

// only returns the part of a problem that a conflict names.
func only(p *Problem, c *Conflict) *Problem {
	part := &Problem{Channels: len(c.Items), MaxPeriod: engine.NoLimit}
	for _, i := range c.Items {
		part.Items = append(part.Items, p.Items[i])
		part.Items[len(part.Items)-1].Popularity = 1
	}
	if c.Channels {
		part.Channels = p.Channels
	}
	if c.MaxPeriod {
		part.MaxPeriod = p.MaxPeriod
	}
	return part
}

func TestExactAndAutoMatchBruteForceUnderMaxPeriod(t *testing.T) {
	enginetest.Check(t, func(t *rapid.T) {
		p := drawTiny(t, true)
		p.MaxPeriod = rapid.Int64Range(1, int64(8-2*p.Channels)).Draw(t, "max period")
		want := bruteForce(p, int(p.MaxPeriod))
		for _, algorithm := range []string{Exact, engine.Auto} {
			switch r := solved(t, p, algorithm); {
			case !math.IsInf(want, 1):
				if r.Status != engine.Optimal || !near(r.Objective, want) {
					t.Fatalf("%s: %s at %v, want %v", algorithm, r.Status, r.Objective, want)
				}
			case r.Status != engine.Infeasible:
				t.Fatalf("%s: %s, but there is no plan", algorithm, r.Status)
			case !math.IsInf(bruteForce(only(p, r.Conflict), 6), 1):
				t.Fatalf("%s: the conflict %+v has a plan", algorithm, r.Conflict)
			}
		}
	})
}

func TestNoShortPlanBeatsTheBound(t *testing.T) {
	enginetest.Check(t, func(t *rapid.T) {
		p := drawTiny(t, true)
		best := bruteForce(p, 8-2*p.Channels)
		if math.IsInf(best, 1) {
			return
		}
		c := newCatalogue(p)
		if conflict := countingConflict(t.Context(), p, c); conflict != nil {
			t.Fatalf("the conflict %+v, but a plan costs %v", conflict, best)
		}
		if bound := relax(t.Context(), c).bound; !noMore(bound, best) {
			t.Fatalf("the bound is %v, but a plan costs %v", bound, best)
		}
	})
}

// lemma3 solves the paper's program by bisection on λ.
func lemma3(p *Problem) float64 {
	c := newCatalogue(p)
	at := func(price float64) (value, load float64) {
		for _, m := range c.items {
			a, b := m.share*float64(m.length)/2, m.cost-m.share*float64(m.length-1)/2
			rate := min(1, math.Sqrt(a/max(b+price, 0)))
			value, load = value+a/rate+2*a+b*rate, load+rate
		}
		return value, load
	}
	low, high := 0.0, 1e12
	for range 200 {
		if _, load := at((low + high) / 2); load > float64(p.Channels) {
			low = (low + high) / 2
		} else {
			high = (low + high) / 2
		}
	}
	value, _ := at(high)
	return value
}

func TestTheBoundIsAtLeastLemma3(t *testing.T) {
	random := seeded(1)
	for _, items := range slices.Concat(slices.Repeat([]int{1, 2, 3, 5, 9, 30}, 30), []int{repriceItems + 1}) {
		p := randomProblem(random, items, 1+random.IntN(4), 1+random.Int64N(50))
		p.Items[0].Cost = float64(random.IntN(3) * 20)
		if got, want := solved(t, p, Flat).Bound, lemma3(p); !noMore(want, got) {
			t.Fatalf("%+v: the bound is %v, and Lemma 3 gives %v", p, got, want)
		}
	}
}

// Lemma 3 gives 1 + 2√2 here, at an interval of 2√2.
func TestWholeIntervalsProveWhatLemma3Cannot(t *testing.T) {
	p := problemOf(1, Item{Popularity: 1, Length: 1, Cost: 4, MaxService: engine.NoLimit})
	if r := solved(t, p, engine.Auto); r.Status != engine.Optimal || r.Plan.Period != 3 || !near(r.Objective, 23.0/6) {
		t.Errorf("%s at %v with period %d", r.Status, r.Objective, r.Plan.Period)
	}
}

func TestExactSaysWhatItSearchedAndClaimsNoMore(t *testing.T) {
	p := problemOf(1, free(9, 1), free(4, 5), free(1, 7))
	p.MaxPeriod = 14
	if r := solved(t, p, Exact); r.Status != engine.Optimal || !strings.Contains(r.Detail, "from 1 to 14") {
		t.Errorf("within max_period: %s, %q", r.Status, r.Detail)
	}
	p = problemOf(1, free(9, 1), free(4, 9), free(1, 10))
	if r := solved(t, p, Exact); r.Status != engine.Feasible || !strings.Contains(r.Detail, "from 1 to 20") {
		t.Errorf("with no max_period: %s, %q", r.Status, r.Detail)
	}
}
