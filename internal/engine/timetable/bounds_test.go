package timetable

import (
	"math/rand/v2"
	"testing"

	"pgregory.net/rapid"

	"github.com/schedd/schedd/internal/engine"
	"github.com/schedd/schedd/internal/engine/arith"
	"github.com/schedd/schedd/internal/engine/enginetest"
	"github.com/schedd/schedd/internal/engine/pacing"
)

func TestABeamOfAnyWidthUnderAnyPricesBracketsTheOptimum(t *testing.T) {
	const fullWidth = 1 << 20
	enginetest.Check(t, func(t *rapid.T) {
		part := randomPart(t, rapid.IntRange(2, 4).Draw(t, "queues"), 5)
		best := optimumOf(t, &part.Problem, nil)
		p, _ := randomPaths(t, part)
		if p == nil {
			if best != engine.NoLimit {
				t.Fatalf("there is no model, but a plan costs %d", best)
			}
			return
		}
		for _, width := range []int{1, 2, 5, fullWidth} {
			result := newBeam(p, width, engine.NoLimit, engine.MemoryBudget).run()
			bound, cost := arith.CeilDiv(result.bound, p.unit)+p.offset, plainCost(&part.Problem, result.streams)
			if bound > best || result.found && (cost < best || cost == engine.NoLimit) {
				t.Fatalf("width %d: the plan %v and the bound %d do not bracket %d", width, result.streams, bound, best)
			}
			if width == fullWidth && best != engine.NoLimit && (!result.found || cost != best || bound != best) {
				t.Fatalf("the full search gives %v and the bound %d, want %d", result.streams, bound, best)
			}
		}
	})
}

func TestCoarseTimelinesBracketTheOptimum(t *testing.T) {
	enginetest.Check(t, func(t *rapid.T) {
		part := randomPart(t, rapid.IntRange(2, 3).Draw(t, "queues"), 20)
		best, step := optimumOf(t, &part.Problem, nil), part.Grid*rapid.Int64Range(2, 9).Draw(t, "step")
		s := newPartSearch(*part, &pacing.Meter{}, engine.Options{})
		_, s.lattice = s.lattices()
		if plans := s.layOutRestricted(&s.Problem, step); plans != nil {
			plans.startFrom(nil)
			s.takePlan(newBeam(plans.paths, 10, engine.NoLimit, s.room()).run())
		}
		if bounds := s.layOutRelaxed(&s.Problem, step); bounds != nil {
			for bounds.startFrom(nil); !bounds.done && bounds.rounds < 2; {
				bounds.ascend(unreachable, rand.New(&s.random), s.goesOn)
			}
			s.notePrices(bounds)
		}
		s.checkProof()
		if s.fault != nil || s.bound > best || s.infeasible && best != engine.NoLimit || s.found && plainCost(&s.Problem, s.best.streams) != s.best.cost {
			t.Fatalf("got %+v (found %v), the bound %d, infeasible %v and %v; the optimum is %d", s.best, s.found, s.bound, s.infeasible, s.fault, best)
		}
	})
}
