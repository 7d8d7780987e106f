// Package carousel is the carousel problem in the user's units. Package engine/carousel
// defines and solves it.
package carousel

import (
	"context"

	"github.com/schedd/schedd/internal/engine"
	"github.com/schedd/schedd/internal/input"
	"github.com/schedd/schedd/internal/problem"
)

// Request has the fields of the contract's CarouselRequest, but for those of engine.Options.
type Request struct {
	Items Items
	// Channels is at least 1.
	Channels int
	// MaxPeriod is in slots, or 0 for no limit.
	MaxPeriod int64
}

// Items is stored by column. A column after Popularity may be nil: lengths of 1, no cost,
// no limit. A MaxService of 0 is no limit too.
type Items struct {
	ID         input.Texts
	Popularity []float64
	Length     []int64
	Cost       []float64
	MaxService []int64
}

// Result is the outcome of a solve in the request's units, with the plan if there is one.
type Result = problem.Result[*Carousel]

// Solve leaves the request unchanged. Only ctx stops it by the clock, and it then returns
// its best plan so far. A request that cannot be solved as it stands gives a *input.Error.
func Solve(ctx context.Context, r *Request, options engine.Options) (Result, error) {
	m, err := compile(r, nil)
	if err != nil {
		return Result{}, err
	}
	return problem.SolveFor[*Carousel](ctx, m, options)
}
