package carousel

import (
	"math"
	"math/rand/v2"
	"testing"
)

func TestARingScoresItsMovesAsTheEvaluatorDoes(t *testing.T) {
	random := seeded(8)
	for range 300 {
		p := randomProblem(random, 2+random.IntN(4), 1, 9)
		p.Items[0].MaxService = p.Items[0].Length + 2 + random.Int64N(20)
		r := frequencyTable{catalogue: newCatalogue(p)}
		var names []int
		for i, item := range p.Items {
			r.counts, names = append(r.counts, 1+random.Int64N(3)), append(names, i)
			r.period += r.counts[i] * item.Length
		}
		r.period += random.Int64N(2) * random.Int64N(20)
		c := cut{grain: 1 + random.Int64N(9), stretch: []float64{0.5, math.Inf(1)}[random.IntN(2)], strict: random.IntN(2) == 0}
		g := newRing(t.Context(), r, c)
		check := func() (objective float64) {
			e := Evaluate(p, Plan{Period: r.period, Channels: [][]Run{g.appendRuns(t.Context(), nil, names)}})
			excess, lateness := g.score()
			if !near(e.Objective, r.estimate()+excess) || (lateness > 0) != (len(e.Violations) > 0) {
				t.Fatalf("%+v, %+v: the ring scores %v, %v late; the evaluator %v, with %v", p, c, r.estimate()+excess, lateness, e.Objective, e.Violations)
			}
			return e.Objective
		}
		check()
		g.anneal(t.Context(), 3, rand.NewPCG(1, 1))

		g.penalty = 0
		before := check()
		a, b := g.order[0], g.order[1]
		if g.pieces[a].item == g.pieces[b].item {
			continue
		}
		later, earlier := g.pieces[b].size+g.idle[0], -g.pieces[a].size-g.idle[0]
		predicted := (g.delayCost(a, later) + g.delayCost(b, earlier)) / float64(r.period)
		g.delay(a, later)
		g.delay(b, earlier)
		g.order[0], g.order[1] = b, a
		if after := check(); !near(before+predicted, after) {
			t.Fatalf("%+v, %+v: a swap was to cost %v, and cost %v", p, c, predicted, after-before)
		}
	}
}
