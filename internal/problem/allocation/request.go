// Package allocation is the allocation problem in the user's units. Package engine/allocation
// defines and solves it.
package allocation

import (
	"context"

	"github.com/schedd/schedd/internal/engine"
	"github.com/schedd/schedd/internal/input"
	"github.com/schedd/schedd/internal/problem"
)

// Request has the fields of the contract's AllocationRequest, but for those of engine.Options.
type Request struct {
	Items Items
	// Channels is at least 1.
	Channels int
	// Epsilon is the error that an approximation scheme may make, or 0.
	Epsilon float64
}

// Items is stored by column. If Length is nil, every length is 1.
type Items struct {
	ID         input.Texts
	Popularity []float64
	Length     []int64
}

// Result is the outcome of a solve in the request's units, with the plan if there is one.
type Result = problem.Result[*Allocation]

// Solve leaves the request unchanged. Only ctx stops it by the clock, and it then returns
// its best plan so far. A request that cannot be solved as it stands gives a *input.Error.
func Solve(ctx context.Context, r *Request, options engine.Options) (Result, error) {
	m, err := compile(r, nil)
	if err != nil {
		return Result{}, err
	}
	return problem.SolveFor[*Allocation](ctx, m, options)
}
