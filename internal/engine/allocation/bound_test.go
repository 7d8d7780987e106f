package allocation

import (
	"testing"

	"pgregory.net/rapid"

	"github.com/schedd/schedd/internal/engine"
	"github.com/schedd/schedd/internal/engine/enginetest"
)

func TestEveryBoundHolds(t *testing.T) {
	enginetest.Check(t, func(t *rapid.T) {
		p := drawProblem(t, 8, 1, 5, anyLengths)
		s, optimum := startSolve(t.Context(), p), bruteForce(p)
		coarse := newGrid(t.Context(), s.items, rapid.IntRange(1, 20).Draw(t, "blocks"))
		bounds := map[string]float64{
			"quick":  s.quickBound(p),
			"packet": s.packetBound(t.Context()),
			"coarse": bestCut(t.Context(), coarse.line, nil, s.channels).bound - coarse.slack*float64(s.channels-1),
		}
		if h := s.splitHeavy(t.Context()); len(h.heavy) > 0 {
			bounds["heavy"] = h.bound(t.Context())
		}
		for name, bound := range bounds {
			if !atMost(bound, optimum) {
				t.Fatalf("the %s bound %v passes the optimum %v", name, bound, optimum)
			}
		}
	})
}

func TestPacketBoundIsCloseToTheOptimumOfRealPackets(t *testing.T) {
	p := zipfProblem(1, 200, 3, 500)
	packets := &Problem{Channels: p.Channels}
	for _, item := range p.Items {
		for range item.Length {
			packets.Items = append(packets.Items, Item{item.Popularity / float64(item.Length), 1})
		}
	}
	want := mustSolve(t.Context(), t, packets, engine.Options{Algorithm: FourChannels}).Objective
	if got := startSolve(t.Context(), p).packetBound(t.Context()); !atMost(got, want) || engine.Gap(got, want) > 5e-7 {
		t.Errorf("got %v, want just under %v", got, want)
	}
}

// Five like items of which none is heavy must be shared unevenly by three channels.
func TestBranchingOnTheLargestItemsNarrowsTheGap(t *testing.T) {
	p := zipfProblem(1, 2*mostBranchDepth, 3, 1000)
	for i := range int64(5) {
		p.Items = append(p.Items, Item{1000, 1_000_000 + i})
	}
	r := mustSolve(t.Context(), t, p, engine.Options{GapLimit: 2e-3})
	plain := startSolve(t.Context(), p).packetBound(t.Context())
	if engine.Gap(r.Objective, r.Bound) > 2e-3 || engine.Gap(r.Objective, plain) < 0.02 {
		t.Errorf("got %+v, and the packet bound alone is %v", r.Outcome, plain)
	}
}

func TestHeavyItemsDoNotWeakenTheBound(t *testing.T) {
	p := zipfProblem(1, 2000, 8, 1000)
	p.Items = append(p.Items, Item{3, 5_000_000}, Item{0.5, MaxLength / 10_000}, Item{5000, 4000})
	r := mustSolve(t.Context(), t, p, engine.Options{})
	plain := startSolve(t.Context(), p).packetBound(t.Context())
	if engine.Gap(r.Objective, r.Bound) > 1e-4 || engine.Gap(r.Objective, plain) < 0.1 {
		t.Errorf("got %+v, and the packet bound alone is %v", r.Outcome, plain)
	}
}
