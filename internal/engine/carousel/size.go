package carousel

import (
	"context"

	"github.com/schedd/schedd/internal/engine/pacing"
)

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
	s.runBytes = oneEach / len(s.items)
	s.maxRuns = min(MaxRuns, s.maxBytes/s.runBytes)
}

// The caps on a plan grow in proportion to the items beyond largeCatalogue, which leaves ten
// runs for each, until they are mostGrowth times as large: 229 MiB of runs in memory.
const largeCatalogue, mostGrowth = MaxRuns / 10, 5

// mostPlanBytes ends the growth of the cap on bytes. With the statistics of 2,000,000 items,
// a result then stays under the 10^9 bytes that a database keeps in one value.
const mostPlanBytes = 6 * MaxPlanBytes

// largePlanCaps returns the grown caps.
func (s *solve) largePlanCaps() (runs float64, bytes int) {
	growth := min(float64(len(s.items))/largeCatalogue, mostGrowth)
	grown := min(s.maxBytes+int((growth-1)*MaxPlanBytes), mostPlanBytes)
	runs, bytes = growth*MaxRuns, max(s.maxBytes, grown)
	if s.problem.RunBytes != nil {
		runs = min(runs, float64(bytes/s.runBytes))
	}
	return runs, bytes
}

// bytesOf is the written size of a plan, or 0 if the problem gives no sizes. It stops
// counting if the context ends, when no large plan is evaluated either.
func (s *solve) bytesOf(ctx context.Context, plan Plan) (size int) {
	if s.problem.RunBytes == nil {
		return 0
	}
	meter := pacing.Until(ctx)
	for _, runs := range plan.Channels {
		for k := 0; k < len(runs) && meter.Spend(1); k++ {
			size += s.problem.RunBytes(runs[k])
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
