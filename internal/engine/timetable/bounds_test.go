package timetable

import (
	"testing"

	"pgregory.net/rapid"

	"github.com/schedd/schedd/internal/engine"
	"github.com/schedd/schedd/internal/engine/arith"
	"github.com/schedd/schedd/internal/engine/enginetest"
	"github.com/schedd/schedd/internal/engine/pacing"
)

func TestABeamOfAnyWidthUnderAnyPricesBracketsTheOptimum(t *testing.T) {
	enginetest.Check(t, func(t *rapid.T) {
		part := randomPart(t, rapid.IntRange(2, 4).Draw(t, "queues"), 5)
		best := optimumOf(t, part)
		p := randomPaths(t, part, part.slotsAt(part.evenStarts(part.Grid)))
		if p == nil {
			if best != Never {
				t.Fatalf("there is no model, but a plan costs %d", best)
			}
			return
		}
		for _, width := range []int{1, 2, 5, 1 << 20} {
			streams, found, bound := newBeam(p, width, Never, engine.MemoryBudget).run()
			bound = arith.CeilDiv(bound, p.unit) + p.offset
			if bound > best || found && part.costOf(streams) < best {
				t.Fatalf("width %d: the plan %v and the bound %d do not bracket %d", width, streams, bound, best)
			}
			if width == 1<<20 && best != Never && (!found || part.costOf(streams) != best || bound != best) {
				t.Fatalf("the full search gives %v and the bound %d, want %d", streams, bound, best)
			}
		}
	})
}

func TestCoarseTimelinesBracketTheOptimum(t *testing.T) {
	enginetest.Check(t, func(t *rapid.T) {
		part := randomPart(t, rapid.IntRange(2, 3).Draw(t, "queues"), 20)
		best, step := optimumOf(t, part), part.Grid*rapid.Int64Range(2, 9).Draw(t, "step")
		c := newCampaign(*part, &pacing.Meter{}, engine.Options{})
		_, c.lattice = c.lattices()
		if plans := c.layOutCoarse(&c.Problem, step); plans != nil {
			c.restart(plans, nil)
			c.sweep(plans, 10)
		}
		if bounds := c.layOutRelaxed(&c.Problem, step); bounds != nil {
			for c.restart(bounds, nil); !bounds.done && bounds.rounds < 3; {
				c.improve(bounds)
			}
		}
		if c.bound > best || c.infeasible && best != Never || c.found && c.cost < best {
			t.Fatalf("got the cost %d (found %v), the bound %d and infeasible %v; the optimum is %d", c.cost, c.found, c.bound, c.infeasible, best)
		}
	})
}
