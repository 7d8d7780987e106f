package allocation

import (
	"context"
	"math"
	"slices"

	"github.com/schedd/schedd/internal/engine"
	"github.com/schedd/schedd/internal/engine/pacing"
)

// checkFourChannels refuses what fourChannels cannot solve.
func (s *solve) checkFourChannels() error {
	if err := s.requireEqualLengths(FourChannels); err != nil {
		return err
	}
	if s.channels > 4 {
		return engine.Refuse("algorithm", "%s takes at most 4 channels, not %d; use %s, which is exact for equal lengths",
			FourChannels, s.problem.Channels, engine.Auto)
	}
	return nil
}

// fourChannels is the method of the paper's section 3.1, which is exact for equal
// lengths on up to four channels, in O(N) time after sorting. It joins the best
// cut of each prefix into one or two groups to that of the suffix that remains.
//
// The printed recurrence (9) costs the items from 1 to n; the items from n − 1 to N
// are meant, and are used here.
func (s *solve) fourChannels(ctx context.Context) {
	l := newLine(ctx, s.items)
	if l == nil {
		return
	}
	n := l.steps()
	// slope is the change in the cost of two groups when their border moves right
	// by one item. As the border moves right, it changes sign once (Lemma 6).
	slope := func(from, border, to int) float64 {
		moved := s.items[border]
		return moved.cross(l.run(from, border)) - moved.cross(l.run(border+1, to))
	}
	if s.channels == 1 {
		s.prove(FourChannels, make(assignment, n), s.total.cost())
		return
	}

	// suffixBorder[m] splits the items from m on; it is m where they get one channel.
	suffixBorder := everyPoint(n)
	for m, border := n-1, n; m >= 0 && s.channels == 4; m-- {
		for border > m && slope(m, border-1, n) >= 0 {
			border--
		}
		suffixBorder[m] = int32(border)
	}
	var best [5]int32
	least := math.Inf(1)
	meter := pacing.Until(ctx)
	for m, border := 0, 0; m <= n; m++ {
		if !meter.Spend(1) {
			return
		}
		for s.channels > 2 && border < m && slope(0, border, m) < 0 {
			border++
		}
		c := [5]int32{0, int32(border), int32(m), suffixBorder[m], int32(n)}
		if cost := l.cost(c[:]); cost < least {
			least, best = cost, c
		}
	}
	s.prove(FourChannels, cut(slices.Compact(best[:])).assignment(), least)
}
