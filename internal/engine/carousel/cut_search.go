package carousel

import (
	"context"
	"math"
	"math/rand/v2"

	"github.com/schedd/schedd/internal/engine/arith"
)

// The moves that the last annealing of a plan may try, and a trial, if that is more than
// two for each piece.
const ringWork, trialWork = 2e6, 2.5e5

// cutSearch decides where one channel's items are interrupted.
type cutSearch struct {
	frequencyTable
	random *rand.PCG
	// portion is the channel's share of the plan's work.
	portion float64
	// mostRuns limits the channel's runs and pieces. allTransmissions counts those of the whole plan.
	mostRuns, allTransmissions float64
	// persist says that a ring that misses a window is worth cutting finer.
	persist bool

	best                    *ring
	bestCut                 cut
	merit, excess, lateness float64
	runs                    int
	// laidOut counts the pieces of all trials.
	laidOut float64
}

// bestRing tries whole items, then ever shorter pieces for as long as that pays or a
// window is missed, and anneals the best cut at length. It is nil if the context ends.
func (s *cutSearch) bestRing(ctx context.Context) *ring {
	const (
		trialSweeps, finalSweeps = 30, 300
		// compact keeps an item's pieces together unless a more urgent one falls due.
		compact = 0.5
		// Spreading an item over its whole interval doubles its wait, so it is tried
		// only if the excess is above this share.
		spreadAbove = 0.03
		// A ring with less excess than this is left as it is.
		polishAbove = 0.001
		// It gives up after so many finer cuts that are no better.
		patience = 2
		// The last annealing must afford more sweeps than this to beat a trial.
		leastFinalSweeps = 4
	)
	s.merit, s.lateness = math.Inf(1), math.Inf(1)
	var grain int64
	for _, m := range s.items {
		grain = max(grain, m.length)
	}
	trial := func(stretch float64, strict bool) bool {
		return s.try(ctx, cut{grain: grain, stretch: stretch, strict: strict}, trialWork, trialSweeps)
	}
	for setbacks, whole := 0, true; ; whole = false {
		better := (whole || s.lateness == 0) && trial(compact, s.bestCut.strict)
		if s.lateness > 0 && !s.persist {
			return s.best
		}
		better = s.lateness > 0 && trial(compact, true) || better
		if !whole && (s.lateness > 0 || s.excess > spreadAbove) {
			better = trial(math.Inf(1), s.lateness > 0) || better
		}
		setbacks++
		if better {
			setbacks = 0
		}
		finer := s.finer(grain)
		pieces := finer.pieces(s.frequencyTable)
		pays := setbacks < patience && s.excess > polishAbove && s.sizePenalty(pieces/2) < s.merit && s.laidOut+pieces < 2*s.mostRuns
		if grain == 1 || len(s.items) == 1 || pieces > s.mostRuns || s.lateness == 0 && !pays || ctx.Err() != nil {
			break
		}
		grain = finer.grain
	}
	if (s.lateness > 0 || s.excess > polishAbove) && s.bestCut.grain > 0 && leastFinalSweeps*s.bestCut.pieces(s.frequencyTable) < ringWork*s.portion {
		s.try(ctx, s.bestCut, ringWork, finalSweeps)
	}
	if ctx.Err() != nil {
		return nil
	}
	return s.best
}

// finer returns the cut to try after a grain. If a window is missed, it goes straight to
// pieces that the tightest item could nearly wait for, as far as the runs allow.
func (s *cutSearch) finer(grain int64) cut {
	const step = 4
	finer := cut{grain: arith.CeilDiv(grain, step)}
	if s.lateness == 0 {
		return finer
	}
	leeway := math.Inf(1)
	for i, m := range s.items {
		if m.window < s.period {
			leeway = min(leeway, float64(m.window)-s.interval(s.counts[i]))
		}
	}
	finer.grain = min(finer.grain, int64(2*leeway)+1)
	for finer.grain < grain/2 && finer.pieces(s.frequencyTable) > s.mostRuns {
		finer.grain += 1 + finer.grain/step
	}
	return finer
}

// sizePenalty is that of the plan, if its other channels grew as this one does.
func (s *cutSearch) sizePenalty(runs float64) float64 {
	return sizePenalty(s.allTransmissions * runs / s.transmissions())
}

// try lays out and anneals a ring, and keeps it if it is the best so far.
func (s *cutSearch) try(ctx context.Context, c cut, work, mostSweeps float64) (better bool) {
	g := newRing(ctx, s.frequencyTable, c)
	if g == nil {
		return false
	}
	pieces := float64(len(g.pieces))
	s.laidOut += pieces
	g.anneal(ctx, int(min(max(work*s.portion/pieces, 2), mostSweeps)), s.random)
	excess, lateness := g.score()
	excess /= s.estimate()
	runs := g.countRuns()
	if float64(runs) > s.mostRuns && s.best != nil {
		return false
	}
	merit := (1 + excess) * s.sizePenalty(float64(runs))
	better = lateness < s.lateness || lateness == s.lateness && merit < s.merit
	if better {
		s.best, s.bestCut, s.merit, s.excess, s.lateness, s.runs = g, c, merit, excess, lateness, runs
	}
	return better
}
