package pull

import (
	"testing"

	"pgregory.net/rapid"

	"github.com/schedd/schedd/internal/engine"
	"github.com/schedd/schedd/internal/engine/enginetest"
)

// Each method runs alone from FIFO's plan, since together they hide one another.
func TestEachWindowMethodRespectsTheOptimum(t *testing.T) {
	methods := map[string]job{
		"crowding": (*part).refuteByHall,
		"prices":   func(p *part, e effort) { p.refuteTargets(p.block, e) },
		"repair":   (*part).tightenByRepair,
		"beam": func(p *part, e effort) {
			for e.round = 10; p.open(); {
				p.decideByBeam(make([]int64, p.slots), e)
			}
		},
	}
	enginetest.Check(t, func(rt *rapid.T) {
		p := drawProblem(rt, MaxResponse, DelayFactor)
		best := bruteForce(p)
		for name, do := range methods {
			s := newSolve(p, engine.Options{})
			s.runRound(t.Context(), 0, s.matters, do, always)
			r, err := s.conclude(Result{Channels: p.Channels})
			if err != nil || r.Bound > best || name == "beam" && r.Objective != best {
				rt.Fatalf("%s: %v with a bound of %v, error %v; the optimum is %v", name, r.Objective, r.Bound, err, best)
			}
		}
	})
}

func TestExcerptsProveWhatABurstCosts(t *testing.T) {
	p := traffic(MaxResponse, 1, 2000, 12, 1500)
	p.Pages = 40
	for page := range p.Pages {
		p.Requests = append(p.Requests, Request{Page: page, At: 700})
	}
	best := mustSolve(t, p, engine.Options{})
	s := newSolve(p, engine.Options{})
	s.runRound(t.Context(), 0, s.matters, func(p *part, e effort) {
		p.bound = whole(1)
		p.tightenByRepair(e)
		p.refuteNearBottleneck(e)
	}, always)
	if got := s.bound.float(); got < 0.9*best.Bound || got > best.Objective {
		t.Errorf("excerpts prove %v; the optimum is from %v to %v", got, best.Bound, best.Objective)
	}
}
