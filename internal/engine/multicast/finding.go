package multicast

import "github.com/schedd/schedd/internal/engine"

// finding is what one algorithm established, before channels are assigned and
// the evaluator has scored the plan.
type finding struct {
	// streams have Title and Start set and include the pins; nil if there is no plan.
	streams Plan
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
