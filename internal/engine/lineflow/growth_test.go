package lineflow

import (
	"testing"

	"github.com/schedd/schedd/internal/engine/pacing"
)

// evenNetwork has the same weight at each point, and allows three in each period.
func evenNetwork(points int32) *Network {
	const period, allowed = 117, 3
	net := &Network{Forced: make([]bool, points), Period: period, Spacing: period / allowed}
	for k := range points {
		net.At, net.Weight = append(net.At, int64(k)), append(net.Weight, 0)
		if k+period <= points {
			net.Weight[k] = 1
			net.Arcs = append(net.Arcs, Arc{From: k, To: k + period, Cost: allowed})
		}
	}
	net.Arcs = append(net.Arcs, Arc{From: points, To: points - period, Cost: -1})
	return net
}

func TestEvenWeightsTakeWorkInProportion(t *testing.T) {
	work := func(points int32) int64 {
		g, c := newGraph(evenNetwork(points)), &monitor{meter: pacing.Until(t.Context())}
		guess, _ := g.greedy()
		feasible, _ := g.fit(guess, drop, c)
		d := solveCoarseToFine(g, feasible, c)
		if cost, bound := g.cost(d.x), g.lagrangianBound(d.flows); cost != float64(bound) {
			t.Errorf("%d points cost %.0f, and the bound is %d", points, cost, bound)
		}
		return c.meter.Spent
	}
	if few, many := work(10_000), work(50_000); many > 8*few {
		t.Errorf("five times the points take %d units of work, against %d", many, few)
	}
}
