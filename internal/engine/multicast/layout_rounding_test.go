package multicast

import (
	"context"
	"testing"

	"pgregory.net/rapid"

	"github.com/schedd/schedd/internal/engine"
	"github.com/schedd/schedd/internal/engine/enginetest"
	"github.com/schedd/schedd/internal/engine/timetable"
)

// Only large problems are given a relaxation, so here it is forced on small ones.
func TestASearchBesideARelaxationIsSound(t *testing.T) {
	ctx := context.Background()
	enginetest.Check(t, func(t *rapid.T) {
		p := randomLineup(t)
		best, feasible := bruteForceOnChannels(p)
		s := solve{demand: newDemand(p)}
		if conflictAmongPins(&s.Problem, vacancies(&s.Problem)) != nil {
			return
		}
		s.cases = findCases(ctx, s.demand, emptyPlacement(p), 0)
		if s.cases.impossible() {
			return
		}
		s.cases = cases{layouts: s.cases.layouts[:1], partial: len(s.cases.layouts) > 1, relaxation: pooledLayout(s.demand)}
		search, err := searchCases(ctx, s.demand, s.cases, nil, engine.NoLimit, engine.Options{})
		if err != nil || search.infeasible && feasible || !s.cases.partial && search.found != feasible {
			t.Fatalf("%+v: feasible is %v; got %+v, %v", p, feasible, search.finding, err)
		}
		if !search.found {
			return
		}
		r, err := s.conclude(ctx, PricedBeam, search.finding)
		if err != nil || r.Bound > float64(best) || !s.cases.partial && r.Objective > (1+timetable.MoveCost(1, 1, true))*float64(best) {
			t.Fatalf("%+v: got %+v, %v, but the optimum is %d", p, r.Outcome, err, best)
		}
	})
}

func TestPinsOnEveryChannelLeaveASmallGap(t *testing.T) {
	const channels, gap = 40, 0.05
	p := catalogue(1, 3000, 300, 80, channels)
	unpinned := mustSolve(t, p, engine.Auto).Plan
	for _, s := range unpinned[len(unpinned)/2:][:channels] {
		p.Pinned = append(p.Pinned, Pin(s))
	}
	r, err := Solve(t.Context(), p, engine.Options{MaxWork: 4e7, GapLimit: gap})
	if err != nil || engine.Gap(r.Objective, r.Bound) > gap {
		t.Errorf("got %+v, %v", r.Outcome, err)
	}
}
