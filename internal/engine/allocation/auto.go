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
	// searchShare is the most that a search gets of the steps of the table that it might spare.
	searchShare = 0.25
)

// runAuto proves the ordered cut optimal where it can. Otherwise it fills the smaller
// of the paper's tables if that is quick. Failing that it searches, and at last
// fills the table if that is affordable and still needed.
func (s *solve) runAuto(ctx context.Context) {
	s.cutAndBound(ctx)
	if s.finished(ctx) {
		return
	}
	steps, fillTable := s.smallerTable()
	if steps > promptSteps {
		s.localSearch(ctx)
		s.searchExactly(ctx, int(min(branchSteps, steps*searchShare)))
	}
	if steps <= affordableSteps && !s.finished(ctx) {
		fillTable(ctx)
	}
}

// searchExactly runs the two exact searches, where they apply. One of them often ends
// at once where the other is slow, so each has a short turn before either has a long one.
func (s *solve) searchExactly(ctx context.Context, steps int) {
	const shortTurn = 16
	for _, effort := range []int{steps / shortTurn, steps} {
		if len(s.items) <= mostPartitionItems && !s.finished(ctx) {
			s.setPartition(ctx, effort)
		}
		if s.worthBranching() && !s.finished(ctx) {
			s.branchAndBound(ctx, effort)
		}
	}
}

// smallerTable returns the exact method with the fewest steps among those that fit
// in memory. The steps are infinite if there is none.
func (s *solve) smallerTable() (steps float64, fill func(context.Context)) {
	steps = math.Inf(1)
	if t := s.classTable(); t.bytes <= engine.MemoryBudget {
		steps, fill = t.steps, func(ctx context.Context) { s.lengthClasses(ctx, t) }
	}
	if t := s.knapsackTable(1); s.channels == 2 && t.bytes() <= engine.MemoryBudget && t.steps() < steps {
		steps, fill = t.steps(), func(ctx context.Context) { s.proveByKnapsack(ctx, t) }
	}
	return steps, fill
}
