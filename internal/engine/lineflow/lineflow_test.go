package lineflow

import (
	"math"
	"testing"

	"pgregory.net/rapid"

	_ "github.com/schedd/schedd/internal/engine/enginetest" // fixes rapid's seed
)

func randomNetwork(t *rapid.T) *Network {
	n := rapid.Int32Range(1, 10).Draw(t, "points")
	net := &Network{Price: rapid.Int64Range(0, 20).Draw(t, "price"), Period: 1}
	at := int64(0)
	for range n {
		at += rapid.Int64Range(1, 5).Draw(t, "gap")
		net.At = append(net.At, at)
		net.Weight = append(net.Weight, rapid.Int64Range(0, 9).Draw(t, "weight"))
		net.Forced = append(net.Forced, rapid.IntRange(0, 9).Draw(t, "forced") == 5)
	}
	impatient, staying := rapid.Bool().Draw(t, "with dropouts"), int32(-1)
	for k, weight := range net.Weight {
		for impatient && weight > 0 && rapid.IntRange(0, 4).Draw(t, "stays") < 4 {
			d := Dropout{Point: int32(k), Until: rapid.Int32Range(int32(k), n).Draw(t, "until"), Weight: rapid.Int64Range(1, weight).Draw(t, "part")}
			if d.Until > d.Point {
				d.Penalty = rapid.Int64Range(0, 30).Draw(t, "penalty")
			}
			net.Dropouts, weight = append(net.Dropouts, d), weight-d.Weight
		}
		if weight > 0 {
			staying = int32(k)
		}
	}
	if staying >= 0 {
		net.Arcs = []Arc{{From: n, To: staying, Cost: -1}}
	}
	for range rapid.IntRange(0, 5).Draw(t, "arcs") {
		node := rapid.Int32Range(0, n)
		a := Arc{From: node.Draw(t, "from"), To: node.Draw(t, "to"), Cost: rapid.Int32Range(0, 3).Draw(t, "cost")}
		if a.From > a.To {
			a.Cost = -a.Cost / 2
		}
		net.Arcs = append(net.Arcs, a)
	}
	return net
}

// score returns the cost of a choice, or the largest int64 if it breaks a limit.
func score(net *Network, chosen func(k int) bool) int64 {
	var cost, travelling int64
	counts := make([]int32, len(net.At)+1)
	for k, at := range net.At {
		if k > 0 {
			cost += travelling * (at - net.At[k-1])
		}
		travelling += net.Weight[k]
		for _, d := range net.Dropouts {
			if int(d.Point) == k {
				travelling -= d.Weight
				cost += dropoutCost(net, d, chosen)
			}
		}
		counts[k+1] = counts[k]
		if chosen(k) {
			counts[k+1]++
			cost, travelling = cost+net.Price, 0
		} else if net.Forced[k] {
			return math.MaxInt64
		}
	}
	for _, a := range net.Arcs {
		if counts[a.To]-counts[a.From] > a.Cost {
			return math.MaxInt64
		}
	}
	return cost
}

func dropoutCost(net *Network, d Dropout, chosen func(k int) bool) (travel int64) {
	for k := d.Point; k < d.Until; k++ {
		travel = d.Weight * (net.At[k] - net.At[d.Point])
		if chosen(int(k)) {
			return travel
		}
	}
	return travel + d.Penalty
}

func cheapest(net *Network) int64 {
	best := int64(math.MaxInt64)
	for set := range 1 << len(net.At) {
		best = min(best, score(net, func(k int) bool { return set>>k&1 == 1 }))
	}
	return best
}

func TestSolveMatchesEverySubset(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		net := randomNetwork(t)
		best, s := cheapest(net), Solve(t.Context(), net, nil)
		if feasible := best < math.MaxInt64; feasible != (s.Cycle == nil) || feasible != (Feasible(t.Context(), net).Cycle == nil) {
			t.Fatalf("feasible is %v, but the cycle is %+v", feasible, s.Cycle)
		}
		if s.Cycle == nil {
			if got := score(net, func(k int) bool { return s.Chosen[k] }); got != best {
				t.Fatalf("cost %d, want %d", got, best)
			}
			x := make([]int32, 1)
			for k, taken := range s.Chosen {
				x = append(x, x[k])
				if taken {
					x[k+1]++
				}
			}
			if got := newGraph(net).cost(x); got != float64(best) {
				t.Fatalf("the graph puts the cost at %.0f, want %d", got, best)
			}
			return
		}
		core := &Network{At: net.At, Weight: net.Weight, Forced: make([]bool, len(net.At))}
		for _, arc := range s.Cycle.Arcs {
			core.Arcs = append(core.Arcs, net.Arcs[arc])
		}
		for _, k := range s.Cycle.Forced {
			core.Forced[k] = true
		}
		if cheapest(core) < math.MaxInt64 {
			t.Fatalf("the limits on the cycle %+v can hold", s.Cycle)
		}
	})
}

func TestLagrangianBoundHoldsForAnyFlowAndIsTightForTheBest(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		net := randomNetwork(t)
		best, g := cheapest(net), newGraph(net)
		flows := rapid.SliceOfN(rapid.Int64Range(0, 30), len(net.Arcs), len(net.Arcs)).Draw(t, "flows")
		if bound := g.lagrangianBound(flows); bound > best {
			t.Fatalf("the bound %d passes the optimum %d", bound, best)
		}
		if s := Solve(t.Context(), net, nil); s.Cycle == nil && len(net.Dropouts) == 0 && g.lagrangianBound(s.Flows) != best {
			t.Fatalf("the optimal flow gives %d, want %d", g.lagrangianBound(s.Flows), best)
		}
	})
}
