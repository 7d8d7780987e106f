package allocation

import (
	"context"

	"github.com/schedd/schedd/internal/engine"
)

// checkDichotomic refuses what dichotomic cannot solve or hold in memory.
func (s *solve) checkDichotomic() error {
	if err := s.requireEqualLengths(Dichotomic); err != nil {
		return err
	}
	if bytes := 4 * int64(s.channels) * int64(len(s.problem.Items)); bytes > engine.MemoryBudget {
		return tooLarge(Dichotomic, float64(bytes), engine.Auto+", which is exact for equal lengths")
	}
	return nil
}

// dichotomic is the algorithm of the paper's Figure 1, which is exact for equal
// lengths, in O(NK log N) time and O(NK) memory.
//
// It departs from the figure in keeping only two rows of costs, and in computing
// only the last entry of the last row.
func (s *solve) dichotomic(ctx context.Context) {
	l := newLine(ctx, s.items)
	if l == nil {
		return
	}
	n := l.steps()
	y := layer{line: l, before: make([]float64, n+1), after: make([]float64, n+1), latest: everyPoint(n)}
	for j := range y.after {
		y.after[j] = l.run(0, j).cost()
	}
	starts := make([][]int32, s.channels)
	for k := 1; k < s.channels; k++ {
		starts[k] = make([]int32, n+1)
		y.before, y.after, y.start = y.after, y.before, starts[k]
		if k == s.channels-1 {
			y.fill(n, n, 0, n)
		} else if !y.fillUntilDone(ctx, 0, n, 0, n) {
			return
		}
	}
	c := make(cut, s.channels+1)
	c[s.channels] = int32(n)
	for k := s.channels - 1; k > 0; k-- {
		c[k] = starts[k][c[k+1]]
	}
	s.prove(Dichotomic, c.assignment(), y.after[n])
}

// fillUntilDone is fill, and reports whether it finished before the context ended.
func (y *layer) fillUntilDone(ctx context.Context, first, last, low, high int) bool {
	if last-first < batchSize {
		y.fill(first, last, low, high)
		return ctx.Err() == nil
	}
	j := (first + last) / 2
	y.fill(j, j, low, high)
	best := int(y.start[j])
	return y.fillUntilDone(ctx, first, j-1, low, best) && y.fillUntilDone(ctx, j+1, last, best, high)
}
