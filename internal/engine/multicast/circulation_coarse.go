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
		s := lineflow.Solve(ctx, &m.Network, nil)
		f.streams, f.found = m.streams(s.Chosen), s.Chosen != nil
		if s.Cycle != nil {
			f.conflict = conflictNear(ctx, p, conflictOnCycle(p, m, s.Cycle).Bookings)
		}
	}
	if f.conflict != nil {
		return finding{conflict: f.conflict, stop: engine.ByProof}, nil
	}
	f.bound, err = coarseBound(ctx, p, step, limit)
	f.bound = max(f.bound, early)
	if ctx.Err() != nil {
		f.stop, f.detail = engine.Interrupted(ctx), ""
	}
	return f, err
}

// conflictNear looks for a conflict where the coarse grid failed, which by itself proves nothing.
// It tries ever longer runs of bookings around the first suspect, on all their candidates, for as
// long as those fit. It returns nil if it finds none.
func conflictNear(ctx context.Context, p *Problem, suspects []int) *Conflict {
	const marginGrowth = 4
	centre, pins := 0, pinnedStarts(p)
	if len(suspects) > 0 {
		centre = suspects[0]
	}
	for margin := marginGrowth; ctx.Err() == nil; margin *= marginGrowth {
		run, from := *p, max(centre-margin, 0)
		run.Bookings = p.Bookings[from:min(centre+margin, len(p.Bookings))]
		starts := candidateStarts(&run, pins, p.Grid, trialCandidates)
		if starts == nil {
			break
		}
		m := newStartModel(&run, starts)
		if cycle := lineflow.Feasible(ctx, &m.Network).Cycle; cycle != nil {
			c := explainCycle(ctx, &run, m, cycle)
			for k := range c.Bookings {
				c.Bookings[k] += from
			}
			return c
		}
		if len(run.Bookings) == len(p.Bookings) {
			break
		}
	}
	return nil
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
