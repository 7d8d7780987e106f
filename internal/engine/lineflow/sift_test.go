package lineflow

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"pgregory.net/rapid"
)

// fineNetwork has hundreds of points in each period, and allows few to be chosen.
func fineNetwork(t *rapid.T) *Network {
	period, allowed := rapid.Int32Range(300, 500).Draw(t, "period"), rapid.Int32Range(1, 4).Draw(t, "allowed")
	n := period * rapid.Int32Range(2, 6).Draw(t, "periods")
	random := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
	net := &Network{
		Forced: make([]bool, n), Price: rapid.Int64Range(0, 50_000).Draw(t, "price"),
		Period: int64(period), Spacing: int64(period / allowed),
	}
	net.Forced[random.Int32N(n/2)] = rapid.Bool().Draw(t, "forced")
	for k := range n {
		net.At, net.Weight = append(net.At, int64(k)), append(net.Weight, random.Int64N(4))
		if k+period <= n {
			net.Arcs = append(net.Arcs, Arc{From: k, To: k + period, Cost: allowed})
		}
	}
	net.Arcs = append(net.Arcs, Arc{From: n, To: n - 1, Cost: -1})
	return net
}

// The Lagrangian bound is the oracle: it is computed on all points.
func TestSiftingProvesItsChoiceAndOnlyImproves(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		net := fineNetwork(t)
		lastCost, lastBound := math.Inf(1), int64(0)
		s := Solve(t.Context(), net, func(cost float64, bound int64) bool {
			if cost > lastCost || bound < lastBound {
				t.Fatalf("cost %.0f and bound %d came after %.0f and %d", cost, bound, lastCost, lastBound)
			}
			lastCost, lastBound = cost, bound
			return false
		})
		cost, bound := score(net, func(k int) bool { return s.Chosen[k] }), newGraph(net).lagrangianBound(s.Flows)
		if bound != cost || lastCost < float64(cost) || lastBound > cost {
			t.Fatalf("cost %d and bound %d came after %.0f and %d", cost, bound, lastCost, lastBound)
		}
	})
}

func TestFillLeavingInvertsRoom(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		g := newGraph(randomNetwork(t))
		for v := int32(1); v < g.last; v++ {
			room := rapid.Int64Range(0, g.weightBefore[v]*g.gap(v)).Draw(t, "room")
			f := g.fillLeaving(v, room, rapid.Int32Range(-1, v-1).Draw(t, "hint"))
			if g.room(v, f) != room || f.Part < 0 || f.Edge >= 0 && f.Part >= g.Weight[f.Edge]*g.gap(v) {
				t.Fatalf("node %d has %+v for a room of %d", v, f, room)
			}
		}
	})
}

func TestKeepCheapestTakesWholeStretchesOnlyIfTheyAreFew(t *testing.T) {
	const stretch = 5
	for stretches, want := range map[int][]bool{
		wholeShare:           {false, true, false, false, true},
		wholeShare * stretch: {true, true, true, true, true},
	} {
		s := workingSet{kept: slices.Repeat([]bool{false, false, false, false, true}, stretches), prices: make([]int64, stretch*stretches)}
		s.prices[1], s.prices[2] = -4, -1
		added, shortfall := s.keepCheapest()
		if added != 1 || shortfall != 4 || !slices.Equal(s.kept[:stretch], want) || s.kept[stretch] {
			t.Errorf("of %d stretches, %d fall short by %g, and it keeps %v", stretches, added, shortfall, s.kept)
		}
	}
}
