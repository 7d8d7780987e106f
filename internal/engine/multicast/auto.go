package multicast

import (
	"context"

	"github.com/schedd/schedd/internal/engine"
)

// runAuto chooses by the number of titles, and names the algorithm that ran.
func (s *solve) runAuto(ctx context.Context) (algorithm string, f finding, err error) {
	if len(s.Durations) == 1 {
		return s.solveOneTitle(ctx)
	}
	// The search may use up all the time before it has a bound of its own.
	if err := s.findQuickBound(ctx); err != nil {
		return PricedBeam, finding{}, err
	}
	known := int64(engine.NoLimit)
	if s.best != nil {
		known = s.best.cost
	}
	f, err = solveManyTitles(ctx, s.demand, s.steps, known, s.options)
	return PricedBeam, f, err
}

// solveOneTitle is engine.Auto for one title. The hull DP knows nothing of MaxWait
// and MaxStreams, but its plan is optimal if it keeps them anyway, and its bound
// holds if not.
func (s *solve) solveOneTitle(ctx context.Context) (algorithm string, f finding, err error) {
	var relaxed finding
	if s.Channels == 1 && len(s.Pinned)+len(s.Outages) == 0 {
		relaxed, err = solveHull(ctx, s.plainTitle(0), s.options)
		stopped := !relaxed.found && relaxed.stop != engine.ByStall
		if err != nil || stopped || relaxed.found && s.keepsLimits(relaxed.streams) {
			return HullDP, relaxed, err
		}
	}
	f, err = solveCirculation(ctx, &s.Problem, s.options)
	f.bound = max(f.bound, relaxed.bound)
	return Circulation, f, err
}

// keepsLimits reports whether ordered streams of the only title, which serve
// every booking, also keep MaxWait and MaxStreams.
func (d *demand) keepsLimits(streams Plan) bool {
	next := 0
	for i := range d.Bookings {
		b := &d.Bookings[i]
		if b.MaxWait == engine.NoLimit {
			continue
		}
		for streams[next].Start < b.At {
			next++
		}
		if streams[next].Start-b.At > b.MaxWait {
			return false
		}
	}
	return int64(len(streams)) <= d.MaxStreams
}
