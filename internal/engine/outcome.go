package engine

import (
	"context"
	"errors"
	"math"
)

// Status says what a solve established.
type Status string

// The statuses. Optimal and Infeasible are proved.
const (
	Optimal    Status = "optimal"
	Feasible   Status = "feasible"
	Infeasible Status = "infeasible"
	Unknown    Status = "unknown"
)

// HasPlan reports whether a result with this status carries a plan.
func (s Status) HasPlan() bool { return s == Optimal || s == Feasible }

// Stop says why a solve ended.
type Stop string

// The reasons to stop. ByCompletion means that a fixed rule ran to its end.
const (
	ByProof      Stop = "proof"
	ByCompletion Stop = "completion"
	ByGapLimit   Stop = "gap_limit"
	ByStall      Stop = "stall"
	ByTimeLimit  Stop = "time_limit"
	ByCancel     Stop = "cancel"
)

// Interrupted returns the reason to report for a context that has ended.
func Interrupted(ctx context.Context) Stop {
	if errors.Is(ctx.Err(), context.DeadlineExceeded) {
		return ByTimeLimit
	}
	return ByCancel
}

// Outcome is the part of a result that every problem has. Its numbers are in
// the solver's units, and mean something only when Status.HasPlan.
type Outcome struct {
	Status    Status
	StoppedBy Stop
	// Algorithm is the method that ran; Auto reports the one it chose.
	Algorithm string
	// Objective comes from the evaluator, never from the search.
	Objective float64
	// Bound is proved: no plan is better.
	Bound float64
	// Baseline is what people do without a solver; nil where that is infeasible.
	Baseline *Baseline
	// Detail says what to change when Status is Unknown, or qualifies a bound.
	Detail string
}

// MarkOptimal records that the objective has been proved to be the best.
func (o *Outcome) MarkOptimal() { o.Status, o.StoppedBy, o.Bound = Optimal, ByProof, o.Objective }

// Baseline is the objective of a simple rule.
type Baseline struct {
	Algorithm string
	Objective float64
}

// Gap is the distance between an objective and its bound, as a share of the
// larger of the two.
func Gap(objective, bound float64) float64 {
	if objective == bound {
		return 0
	}
	return math.Abs(objective-bound) / max(math.Abs(objective), math.Abs(bound))
}
