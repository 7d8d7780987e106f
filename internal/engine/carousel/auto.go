package carousel

import (
	"context"
	"errors"

	"github.com/schedd/schedd/internal/engine"
)

// method offers the plans of one algorithm, if it suits the problem.
type method func(context.Context) error

// runAuto tries each method that suits the problem's size, cheapest first, and keeps
// the best plan. The paper's algorithms come last, so that it is no worse than they are;
// only a long run of a rule that is already far behind is left out, and all that would
// follow a very large plan of tryFairQueue.
func (s *solve) runAuto(ctx context.Context) error {
	if err := s.consider(s.flat); err != nil {
		return err
	}
	methods := []method{s.tryDedicated, s.tryShortPeriods, s.tryFairQueue, s.trySquareRoot, s.tryBeam, s.tryHarmonic, s.trySlotSwap, s.tryPinwheel}
	if s.best == nil {
		// Harmonic intervals are the quickest way to a first plan that keeps the windows.
		methods = []method{s.tryDedicated, s.tryShortPeriods, s.tryHarmonic, s.tryBeam, s.trySquareRoot, s.trySlotSwap, s.tryPinwheel}
	}
	for _, algorithm := range []string{Greedy, Periodic, Randomized} {
		methods = append(methods, func(ctx context.Context) error { return s.runPaper(ctx, algorithm) })
	}
	for _, try := range methods {
		if s.finished(ctx) || s.queued {
			break
		}
		err := s.shrinkToFit(ctx, try)
		if _, tooLarge := errors.AsType[*engine.Refusal](err); err != nil && !tooLarge {
			return err
		}
	}
	s.stop = engine.ByStall
	if s.objective() <= s.goodEnough() {
		s.stop = engine.ByGapLimit
	}
	return nil
}

// tryShortPeriods searches short periods exactly. It works harder when that can
// cover MaxPeriod and so end in a proof.
func (s *solve) tryShortPeriods(ctx context.Context) error {
	const quickPeriod, quickWork, proofWork = 10, exactWork / 32, exactWork / 2
	longest, work := int64(quickPeriod), int64(quickWork)
	if s.maxPeriod <= maxExactPeriod {
		longest, work = s.maxPeriod, proofWork
	}
	_, err := s.searchExactly(ctx, longest, work)
	return err
}
