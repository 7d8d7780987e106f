package multicast

import (
	"context"
	"slices"

	"github.com/schedd/schedd/internal/engine"
	"github.com/schedd/schedd/internal/engine/arith"
	"github.com/schedd/schedd/internal/engine/lineflow"
)

// gridGrowth is the ratio between the grids that are tried. Each try lists the candidates anew.
const gridGrowth = 4

// solveCoarsely serves a problem with more than limit candidates. Streams may still
// start at any booking, but those that wait for a channel keep to a coarser grid.
func solveCoarsely(ctx context.Context, p *Problem, limit int) (finding, error) {
	f := finding{
		stop:   engine.ByCompletion,
		detail: "there are too many possible start times to try them all, and no plan keeps to fewer; set a coarser grid",
	}
	var starts []int64
	step, pins := p.Grid, pinnedStarts(p)
	for starts == nil && ctx.Err() == nil {
		if hold := p.Durations[0] + p.Turnaround; step <= hold {
			step = min(gridGrowth*step, arith.NextMultiple(hold+1, p.Grid))
		} else {
			limit *= 2 // Echoes now merge at once, so their number is in proportion to the input.
		}
		starts = candidateStarts(p, pins, step, limit)
	}
	// The search may take all the time, so a small relaxation goes before it.
	early, err := coarseBound(ctx, p, gridGrowth*step, sharedCandidates)
	if err != nil {
		return finding{}, err
	}
	if ctx.Err() == nil {
		m := newStartModel(p, starts)
		chosen := lineflow.Solve(ctx, &m.Network, nil).Chosen
		f.streams, f.found = m.streams(chosen), chosen != nil
	}
	f.bound, err = coarseBound(ctx, p, step, limit)
	f.bound = max(f.bound, early)
	if ctx.Err() != nil {
		f.stop, f.detail = engine.Interrupted(ctx), ""
	}
	return f, err
}

// coarseBound solves a relaxation on a grid of the given step. Any plan stays
// valid when its starts are rounded up to that grid, if the duration with its turnaround
// is rounded down to it, waits may be a step longer, and pins, outages and windows are
// ignored. No wait grows by a whole step. The bound is 0 if there are more than limit candidates.
func coarseBound(ctx context.Context, p *Problem, step int64, limit int) (int64, error) {
	hold := p.Durations[0] + p.Turnaround
	if ctx.Err() != nil || step > hold {
		return 0, nil //nolint:nilerr // Zero is a true bound.
	}
	relaxed := *p
	relaxed.Grid, relaxed.Durations, relaxed.Turnaround, relaxed.Rights = step, []int64{hold / step * step}, 0, nil
	relaxed.Pinned, relaxed.Outages, relaxed.Bookings = nil, nil, slices.Clone(p.Bookings)
	for _, pin := range p.Pinned {
		relaxed.NotBefore = min(relaxed.NotBefore, pin.Start)
	}
	var rounding int64
	for i, b := range p.Bookings {
		rounding += b.Weight * (step - 1)
		relaxed.Bookings[i].MaxWait = min(b.MaxWait, engine.NoLimit-step) + step
	}
	starts := candidateStarts(&relaxed, nil, step, limit)
	if starts == nil {
		return 0, nil
	}
	f, err := solveOnCandidates(ctx, &relaxed, engine.Options{}, starts)
	return max(0, f.bound-rounding), err
}
