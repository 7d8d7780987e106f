package allocation

import (
	"context"
	"math"

	"github.com/schedd/schedd/internal/engine"
)

// Amounts of work, in steps of a nanosecond or two.
const (
	// promptSteps is too little to be worth trying anything else first.
	promptSteps = 1e8
	// affordableSteps is the most that Auto spends on a table.
	affordableSteps = 3e9
	// branchSteps is the most that Auto spends on each exact search.
	branchSteps = 5e8
)

// auto proves the ordered cut optimal where it can. Otherwise it fills the smaller
// of the paper's tables if that is quick. Failing that it searches, and at last
// fills the table if that is affordable and still needed.
func (s *solve) auto(ctx context.Context) error {
	if s.cutAndBound(ctx); s.done(ctx) {
		return nil
	}
	steps, fillTable := s.smallerTable()
	if steps > promptSteps {
		s.localSearch(ctx)
		effort := int(min(branchSteps, steps/4))
		if len(s.items) <= mostPartitionItems && !s.done(ctx) {
			s.setPartition(ctx, effort)
		}
		if len(s.items) <= mostBranchItems && s.channels <= mostBranchChannels && !s.done(ctx) {
			s.branchAndBound(ctx, effort)
		}
	}
	if steps > affordableSteps || s.done(ctx) {
		return nil
	}
	return fillTable(ctx)
}

// smallerTable returns the exact method with the fewest steps among those that fit
// in memory. The steps are infinite if there is none.
func (s *solve) smallerTable() (steps float64, fill func(context.Context) error) {
	steps = math.Inf(1)
	if t := s.classTable(); t.bytes <= engine.MemoryBudget {
		steps, fill = t.steps, func(ctx context.Context) error { return s.lengthClasses(ctx, t) }
	}
	if t := s.knapsackTable(1); s.channels == 2 && t.bytes() <= engine.MemoryBudget && t.steps() < steps {
		steps, fill = t.steps(), s.knapsack
	}
	return steps, fill
}

// cutAndBound offers the best cut of the items by density, which is optimal for
// equal lengths (Corollary 1). For others it raises the bound by splitting items
// into packets, and does both again with the heavy items set apart.
func (s *solve) cutAndBound(ctx context.Context) {
	b := bestCut(ctx, newLine(s.items), nil, s.channels)
	if exact := s.equalLengths() || s.channels == 1; exact && b.closed {
		s.prove(OrderedCut, b.cut().assignment(), b.bound)
		return
	} else if exact {
		s.raise(b.bound)
	}
	if s.offer(OrderedCut, b.cut().assignment()); s.done(ctx) {
		return
	}
	h := s.splitHeavy(ctx)
	if len(h.heavy) > 0 {
		if s.offer(OrderedCut, h.assignment(ctx)); s.done(ctx) {
			return
		}
		s.raise(h.bound(ctx))
	}
	if !s.done(ctx) {
		s.raise(s.packetBound(ctx))
	}
}
