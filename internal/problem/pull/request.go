// Package pull is the pull problem in the user's units. Package engine/pull
// defines and solves it.
package pull

import (
	"context"

	"github.com/schedd/schedd/internal/engine"
	solver "github.com/schedd/schedd/internal/engine/pull"
	"github.com/schedd/schedd/internal/input"
	"github.com/schedd/schedd/internal/problem"
)

// Request has the fields of the contract's PullRequest, but for those of engine.Options.
type Request struct {
	// Pages holds the names of the pages.
	Pages    []string
	Requests Requests
	Goal     solver.Goal
	// Channels is at least 1.
	Channels int
}

// Requests is stored by column. Page is an index into Pages, and times are in slots.
// Weight may be nil for weights of 1, and Deadline if the goal needs none.
type Requests struct {
	ID       input.Texts
	Page     []int32
	At       []int64
	Weight   problem.Weights
	Deadline []int64
}

// Result is the outcome of a solve in the request's units, with the plan if there is one.
type Result = problem.Result[*Schedule]

// Solve leaves the request unchanged. Only ctx stops it by the clock, and it then returns
// its best plan so far. A request that cannot be solved as it stands gives a *input.Error.
func Solve(ctx context.Context, r *Request, options engine.Options) (Result, error) {
	m, err := compile(r, nil)
	if err != nil {
		return Result{}, err
	}
	return problem.SolveFor[*Schedule](ctx, m, options)
}
