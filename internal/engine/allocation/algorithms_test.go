package allocation

import (
	"cmp"
	"context"
	"reflect"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/schedd/schedd/internal/engine"
	"github.com/schedd/schedd/internal/engine/enginetest"
)

func TestPapersExample(t *testing.T) {
	for _, algorithm := range []string{engine.Auto, Dichotomic, FourChannels, LengthClasses} {
		r := mustSolve(t.Context(), t, papersExample(), engine.Options{Algorithm: algorithm})
		if want := (Plan{{0}, {1, 2}, {3, 4, 5}}); !reflect.DeepEqual(r.Plan, want) || engine.Gap(r.Objective, 1.83/2) > tolerance {
			t.Errorf("%s gave %v at %v, want %v at 0.915", algorithm, r.Plan, r.Objective, want)
		}
	}
}

func TestExactAlgorithmsMatchBruteForce(t *testing.T) {
	for _, c := range []struct {
		algorithm    string
		fewest, most int
		lengths      []*rapid.Generator[int64]
	}{
		{engine.Auto, 1, 9, anyLengths},
		{engine.Auto, 1, 9, sameLengths},
		{Dichotomic, 1, 9, sameLengths},
		{FourChannels, 1, 4, sameLengths},
		{Knapsack, 2, 2, shortLengths},
		{LengthClasses, 1, 9, anyLengths},
	} {
		t.Run(c.algorithm, func(t *testing.T) {
			enginetest.Check(t, func(t *rapid.T) {
				p := drawProblem(t, 8, c.fewest, c.most, c.lengths)
				mustProve(t, p, c.algorithm, bruteForce(p))
			})
		})
	}
}

func TestEqualLengthMethodsAgreeOnLongerLines(t *testing.T) {
	enginetest.Check(t, func(t *rapid.T) {
		p := drawProblem(t, 120, 1, 60, sameLengths)
		optimum := mustSolve(t.Context(), t, p, engine.Options{Algorithm: Dichotomic}).Objective
		mustProve(t, p, engine.Auto, optimum)
		if p.Channels <= 4 {
			mustProve(t, p, FourChannels, optimum)
		}
	})
}

func TestOrderedCutMatchesDichotomicOnALongLine(t *testing.T) {
	for _, channels := range []int{2, 5, 24} {
		p := zipfProblem(1, 3*batchSize, channels, 1)
		got, want := mustSolve(t.Context(), t, p, engine.Options{}), mustSolve(t.Context(), t, p, engine.Options{Algorithm: Dichotomic})
		if got.Status != engine.Optimal || engine.Gap(got.Objective, want.Objective) > tolerance {
			t.Errorf("%d channels: got %+v, want %v", channels, got.Outcome, want.Objective)
		}
	}
}

// With equal popularities, whole ranges of counts tie at one price, and the best
// groups differ by at most one item.
func TestOrderedCutLandsOnTheChannelsAmongTies(t *testing.T) {
	const n = 50_000
	for _, channels := range []int{7, 999, 20_001, 30_000, n - 1} {
		p := &Problem{Channels: channels, Items: slices.Repeat([]Item{{0.1, 1}}, n)}
		short, longer := n/channels, n%channels
		want := float64((channels-longer)*short*short+longer*(short+1)*(short+1)) / (2 * n)
		r := mustSolve(t.Context(), t, p, engine.Options{})
		if r.Algorithm != OrderedCut || r.Status != engine.Optimal || len(r.Plan) != channels || engine.Gap(r.Objective, want) > tolerance {
			t.Errorf("%d channels: got %d groups and %+v, want %v", channels, len(r.Plan), r.Outcome, want)
		}
	}
}

// The printed last step fills the shorter channel with as much probability as half
// of the total length can hold: here the first two items, at a delay of 1.
func TestKnapsackCorrectsThePrintedLastStep(t *testing.T) {
	p := &Problem{Channels: 2, Items: []Item{{7, 1}, {1, 1}, {1, 1}, {1, 1}}}
	printed := Evaluate(p, Plan{{0, 1}, {2, 3}}).Objective
	r := mustSolve(t.Context(), t, p, engine.Options{Algorithm: Knapsack})
	if printed != 1 || engine.Gap(r.Objective, 0.8) > tolerance {
		t.Errorf("the printed step gives %v and the knapsack %v, want 1 and 0.8", printed, r.Objective)
	}
}

func TestFPTASKeepsItsGuarantee(t *testing.T) {
	enginetest.Check(t, func(t *rapid.T) {
		p := drawProblem(t, 10, 2, 2, anyLengths)
		p.Epsilon = rapid.SampledFrom([]float64{0, 1e-3, 0.03, 0.2, 1}).Draw(t, "epsilon")
		algorithm := FPTAS
		if p.Epsilon > 0 && rapid.Bool().Draw(t, "by the knapsack's name") {
			algorithm = Knapsack
		}
		r, optimum := mustSolve(t.Context(), t, p, engine.Options{Algorithm: algorithm}), bruteForce(p)
		if !atMost(r.Bound, optimum) || !atMost(r.Objective, r.Bound*(1+cmp.Or(p.Epsilon, DefaultEpsilon))) {
			t.Fatalf("got %+v, and the optimum is %v", r.Outcome, optimum)
		}
	})
}

// The first item alone has 99.9% of the most popularity that the shorter channel can hold.
func TestFPTASDoesNotRoundAwayARareItem(t *testing.T) {
	p := &Problem{Channels: 2, Items: []Item{{1000, 1}, {1, 1}, {0, 1_000_000}}}
	rounded := Evaluate(p, Plan{{0}, {1, 2}}).Objective
	if r := mustSolve(t.Context(), t, p, engine.Options{Algorithm: FPTAS}); r.Objective != 1 || rounded < 500 {
		t.Errorf("got %v where rounding profits gives %v, want 1 and 500", r.Objective, rounded)
	}
}

// The ordered cut often meets the guarantee before any table is filled, so this
// holds the table to its error for every unit.
func TestRoundedKnapsackStaysWithinItsError(t *testing.T) {
	enginetest.Check(t, func(t *rapid.T) {
		p := drawProblem(t, 10, 2, 2, shortLengths)
		p.Items = append(p.Items, Item{Popularity: 1, Length: 5})
		s, unit := startSolve(t.Context(), p), rapid.Int64Range(1, 9).Draw(t, "unit")
		s.cost = s.total.cost()
		a, rounded := s.fillKnapsack(t.Context(), s.knapsackTable(unit))
		_, cost := s.groups(a)
		slack := float64(len(p.Items)) * float64(unit-1) * s.total.weight
		if optimum := bruteForce(p); !atMost(rounded, optimum+slack) || !atMost(cost, rounded+slack) {
			t.Fatalf("the table says %v and its plan costs %v; the optimum is %v and the error %v", rounded, cost, optimum, slack)
		}
	})
}

var exactSearches = map[string]func(*solve, context.Context, int){
	BranchAndBound: (*solve).branchAndBound,
	SetPartition:   (*solve).setPartition,
}

// Each search starts from a cut, which is often not optimal, so it must find the plan too.
func TestExactSearchesMatchBruteForce(t *testing.T) {
	for name, search := range exactSearches {
		t.Run(name, func(t *testing.T) {
			enginetest.Check(t, func(t *rapid.T) {
				p := drawProblem(t, 8, 2, 6, anyLengths)
				s := startSolve(t.Context(), p)
				b := bestCut(t.Context(), newLine(t.Context(), s.items), nil, s.channels)
				s.offer(OrderedCut, b.cut().assignment())
				search(s, t.Context(), branchSteps)
				if optimum := bruteForce(p); engine.Gap(s.cost, optimum) > tolerance || engine.Gap(s.bound, optimum) > tolerance {
					t.Fatalf("got %v with the bound %v, and the optimum is %v", s.cost, s.bound, optimum)
				}
			})
		})
	}
}

func TestExactSearchesAgreeBeyondBruteForce(t *testing.T) {
	for seed := range uint64(12) {
		p := zipfProblem(seed, 18, 3+int(seed%4), 1000)
		var optima []float64
		for name, search := range exactSearches {
			s := startSolve(t.Context(), p)
			s.cutAndBound(t.Context())
			if search(s, t.Context(), branchSteps); s.bound < s.cutoff() {
				t.Errorf("seed %d: %s stopped at %v with the bound %v", seed, name, s.cost, s.bound)
			}
			optima = append(optima, s.cost)
		}
		if engine.Gap(optima[0], optima[1]) > tolerance {
			t.Errorf("seed %d: the optima are %v", seed, optima)
		}
	}
}

func TestAutoProvesSomeTensOfItems(t *testing.T) {
	for _, channels := range []int{2, 4, 12, 25} {
		if r := mustSolve(t.Context(), t, zipfProblem(1, 36, channels, MaxLength), engine.Options{}); r.Status != engine.Optimal {
			t.Errorf("%d channels: got %+v", channels, r.Outcome)
		}
	}
}

func TestFlatBalancesThePeriodsAndHasATrueBound(t *testing.T) {
	enginetest.Check(t, func(t *rapid.T) {
		p := drawProblem(t, 8, 1, 9, anyLengths)
		r := mustSolve(t.Context(), t, p, engine.Options{Algorithm: Flat})
		if optimum := bruteForce(p); r.Algorithm != Flat || r.Objective != r.Baseline.Objective || !atMost(r.Bound, optimum) {
			t.Fatalf("got %+v, and the optimum is %v", r.Outcome, optimum)
		}
		var total, longest int64
		for _, item := range p.Items {
			total, longest = total+item.Length, max(longest, item.Length)
		}
		if period := slices.Max(r.Evaluation.Periods); period > total/int64(p.Channels)+longest {
			t.Fatalf("a period of %d out of %d", period, total)
		}
	})
}
