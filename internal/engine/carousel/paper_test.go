package carousel

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/schedd/schedd/internal/engine"
)

// paperProblems are small, on one to three channels, and half have costs.
func paperProblems(random *rand.Rand, n int) []*Problem {
	problems := make([]*Problem, n)
	for k := range problems {
		problems[k] = randomProblem(random, 1+random.IntN(6), 1+random.IntN(3), 1+random.Int64N(6))
		for i := range problems[k].Items {
			problems[k].Items[i].Cost = float64(k % 2 * random.IntN(12))
		}
	}
	return problems
}

func TestThePapersAlgorithmsKeepTheirGuaranteesAndAutoBeatsThem(t *testing.T) {
	for _, p := range paperProblems(seeded(2), 60) {
		auto := solved(t, p, engine.Auto)
		for algorithm, guarantee := range map[string]float64{
			Randomized: (2*auto.Bound - 1.5) * (1 + seamAllowance),
			Greedy:     (2*lemma3(p) - 1.5) * (1 + seamAllowance),
			Periodic:   2 * lemma3(p),
			Flat:       math.Inf(1),
		} {
			r := solved(t, p, algorithm)
			if r.Algorithm != algorithm || r.Objective > guarantee {
				t.Errorf("%+v: %s gives %v by %s, over its guarantee of %v", p, algorithm, r.Objective, r.Algorithm, guarantee)
			}
			if !noMore(auto.Objective, r.Objective) {
				t.Errorf("%+v: auto gives %v, and %s %v", p, auto.Objective, algorithm, r.Objective)
			}
		}
	}
}

func TestTheRulesMeetTheorems2And3InTheLongRun(t *testing.T) {
	for _, p := range paperProblems(seeded(3), 12) {
		c := newCatalogue(p)
		r := relax(t.Context(), c)
		expected := 0.5
		for i, m := range c.items {
			expected += m.share*r.intervals[i] + m.cost*float64(m.length)/r.intervals[i]
		}
		longRun := func(rule slotRule) float64 {
			planBuilder := newPlanBuilder(c)
			planBuilder.follow(t.Context(), rule, 30_000)
			return Evaluate(p, planBuilder.complete(t.Context(), c)).Objective
		}
		if got := longRun(newRandomizedRule(c, r, 1)); math.Abs(got/expected-1) > 0.03 {
			t.Errorf("%+v: randomized gives %v, and Theorem 2 expects %v", p, got, expected)
		}
		if got := longRun(newGreedyRule(c, r)); got > expected*(1+seamAllowance) {
			t.Errorf("%+v: greedy gives %v, and Theorem 3 allows %v", p, got, expected)
		}
	}
}

func TestGreedyPicksWhatAlgorithm2Does(t *testing.T) {
	for _, p := range append(paperProblems(seeded(4), 20), zipfProblem(37, 3, 9)) {
		c := newCatalogue(p)
		r := relax(t.Context(), c)
		rule := newGreedyRule(c, r)
		sent := make([][]int, len(c.items))
		for i, m := range c.items {
			sent[i] = make([]int, m.length)
		}
		for slot := 1; slot <= 300; slot++ {
			gains := make([]float64, len(c.items))
			for i, m := range c.items {
				gains[i] = max(m.share*r.intervals[i]/float64(m.length)*float64(slot-sent[i][0])-m.cost, 0)
			}
			var got, want float64
			for _, i := range rule(nil) {
				got, sent[i] = got+gains[i], append(sent[i][1:], slot)
			}
			slices.Sort(gains)
			for _, gain := range gains[len(gains)-c.channels:] {
				want += gain
			}
			if math.Abs(got-want) > 1e-9 {
				t.Fatalf("%+v: slot %d gains %v, and could gain %v", p, slot, got, want)
			}
		}
	}
}

// In Note 1, a long rare item blocks a short popular one. Sent whole, it costs
// √length or more on one channel, while the bound stays constant.
func TestAutoInterruptsInNote1(t *testing.T) {
	for _, p := range []*Problem{
		problemOf(1, free(1, 1), free(1e-2, 100)),
		problemOf(1, free(1, 1), free(1e-4, 10_000)),
		problemOf(2, free(1, 1), free(1.0/50, 50), free(1.0/2500, 2500)),
	} {
		if r := solved(t, p, engine.Auto); r.Objective > 1.1*r.Bound {
			t.Errorf("%+v: %v, with a bound of %v", p, r.Objective, r.Bound)
		}
	}
}

func TestAutoKeepsItemsWholeWhereInterruptingCannotPay(t *testing.T) {
	p := problemOf(1, free(9, 500), free(7, 640), free(4, 410), free(2, 550), free(1, 700))
	for _, run := range solved(t, p, engine.Auto).Plan.Channels[0] {
		if run.Item == Idle || run.Slots%p.Items[run.Item].Length != 0 {
			t.Fatalf("the run %+v is not whole transmissions", run)
		}
	}
}

func TestAutoIdlesWhereCostsCallForIt(t *testing.T) {
	p := problemOf(1, free(1, 1), free(2, 7), free(5, 3))
	for i := range p.Items {
		p.Items[i].Cost = 300
	}
	r := solved(t, p, engine.Auto)
	if r.Objective > 1.01*r.Bound || !slices.ContainsFunc(r.Plan.Channels[0], func(run Run) bool { return run.Item == Idle }) {
		t.Errorf("%v, with a bound of %v, from %v", r.Objective, r.Bound, r.Plan)
	}
}
