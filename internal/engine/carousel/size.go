package carousel

import "context"

// A few items can need millions of runs, and each run is written with its item's name.
// Searches count runs, not bytes, so the cap on bytes reaches them as a cap on runs:
// first guessed from the mean item, then lowered whenever a plan turns out too large.

// budgetBytes sets maxBytes, and the first guess of maxRuns. The flat plan cuts an
// item at most once, so it always has room.
func (s *solve) budgetBytes() {
	if s.problem.RunBytes == nil {
		return
	}
	var oneEach int
	for i, m := range s.items {
		oneEach += s.problem.RunBytes(Run{Item: i, Slots: m.length})
	}
	s.maxBytes = MaxPlanBytes + 2*oneEach
	s.maxRuns = min(MaxRuns, s.maxBytes/(oneEach/len(s.items)))
}

// bytesOf is the written size of a plan, or 0 if the problem gives no sizes.
func (s *solve) bytesOf(plan Plan) int {
	if s.problem.RunBytes == nil {
		return 0
	}
	var size int
	for _, runs := range plan.Channels {
		for _, run := range runs {
			size += s.problem.RunBytes(run)
		}
	}
	return size
}

// lowerMaxRuns learns from a plan of so many runs and bytes, which was too large.
func (s *solve) lowerMaxRuns(runs, size int) {
	// A shorter plan mixes its items a little differently, so a tenth is kept in hand.
	const headroom = 0.9
	s.outgrown = true
	s.maxRuns = min(s.maxRuns, int(headroom*float64(runs)*float64(s.maxBytes)/float64(size)))
}

// shrinkToFit runs a method, and runs it again for as long as it lowers maxRuns.
func (s *solve) shrinkToFit(ctx context.Context, try method) error {
	for {
		before := s.maxRuns
		err := try(ctx)
		if err != nil || s.maxRuns == before || s.finished(ctx) {
			return err
		}
	}
}
