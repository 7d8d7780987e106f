package multicast

import "github.com/schedd/schedd/internal/engine"

// finding is what one algorithm established, before channels are assigned and
// the evaluator has scored the plan.
type finding struct {
	// streams include the pins, and are nil if there is no plan. Until they are coloured, the
	// Channel of a new stream holds its class in the layout.
	streams Plan
	// layout is nil for the first of the solve's cases.
	layout *layout
	// coloured says that the streams have their channels already.
	coloured bool
	// found says whether there is a plan, which may be empty.
	found bool
	// bound is proved. It equals the plan's cost only if a proof was checked.
	bound int64
	// conflict is set if the problem is proved infeasible.
	conflict *Conflict
	stop     engine.Stop
	// detail says what to change, when there is no plan and no proof.
	detail string
}
