package allocation

import (
	"context"
	"math"

	"github.com/schedd/schedd/internal/engine"
	"github.com/schedd/schedd/internal/engine/pacing"
)

// checkTwoChannels refuses what neither knapsack nor fptas can solve.
func (s *solve) checkTwoChannels() error {
	if s.problem.Channels != 2 {
		return engine.Refuse("algorithm", "%s takes exactly 2 channels, not %d; use %s", s.options.Name(), s.problem.Channels, engine.Auto)
	}
	return nil
}

// knapsackTable is the size of a knapsack whose lengths are counted in whole units
// of several packets, rounded down.
type knapsackTable struct {
	items          int
	unit, capacity int64
}

// knapsackTable sizes a table that holds the shorter channel of an optimal plan.
// That channel has at most half of all packets; and as nobody waits for less than
// its period, the best plan so far caps it too.
func (s *solve) knapsackTable(unit int64) knapsackTable {
	period := min(s.total.length/2, int64(s.cost/s.total.weight*(1+tolerance))+1)
	return knapsackTable{items: len(s.items), unit: unit, capacity: period / unit}
}

func (t knapsackTable) steps() float64 { return float64(t.items) * float64(t.capacity+1) }

// bytes counts a bit for each cell, and two rows of weights.
func (t knapsackTable) bytes() float64 { return t.steps()/8 + 16*float64(t.capacity+1) }

// knapsack is the method of the paper's section 4.1, which is exact for two
// channels, in O(NZ) time and as many bits for Z packets. It starts from the ordered
// cut, which narrows the table and is the answer if the context ends.
func (s *solve) knapsack(ctx context.Context) error {
	if !s.cutAndBound(ctx) {
		return nil
	}
	t := s.knapsackTable(1)
	if t.bytes() > engine.MemoryBudget {
		return tooLarge(Knapsack, t.bytes(), FPTAS+" or "+engine.Auto)
	}
	s.proveByKnapsack(ctx, t)
	return nil
}

// proveByKnapsack fills a table whose unit is one packet.
func (s *solve) proveByKnapsack(ctx context.Context, t knapsackTable) {
	if a, cost := s.fillKnapsack(ctx, t); a != nil {
		s.prove(Knapsack, a, cost)
	}
}

// fillKnapsack finds, for each period of the shorter channel, the least weight that
// can be left to the other. It returns the best of these plans and its cost at the
// rounded period, or nil if the context ends.
//
// It departs from the paper in three ways. The printed last step takes the period
// with the most weight on the shorter channel; this one takes the period of least
// cost. Periods that cannot be filled exactly are marked infinite, where the paper
// adds a multiple of the length to each profit, which would drown small weights.
// And it sums the weight left out, because that may be tiny and meet a huge period.
func (c *catalogue) fillKnapsack(ctx context.Context, t knapsackTable) (assignment, float64) {
	width := int(t.capacity) + 1
	before, after := make([]float64, width), make([]float64, width)
	taken := make([][]uint64, len(c.items))
	reach, meter := 1, pacing.Until(ctx)
	for r := len(c.items) - 1; r >= 0; r-- {
		item := c.items[r]
		length := int(min(item.length/t.unit, int64(width)))
		known := reach
		reach = min(reach+length, width)
		taken[r] = make([]uint64, (max(reach-length, 0)+63)/64)
		for from := 0; from < reach; from += batchSize {
			to := min(from+batchSize, reach)
			if !meter.Spend(int64(to - from)) {
				return nil, 0
			}
			for j := max(from, known); j < to; j++ {
				before[j] = math.Inf(1)
			}
			for j := from; j < min(to, length); j++ {
				after[j] = before[j] + item.weight
			}
		}
		for from := 0; from < reach-length; from += batchSize {
			to := min(from+batchSize, reach-length)
			if !meter.Spend(int64(to - from)) {
				return nil, 0
			}
			takeOrLeave(after[from+length:to+length], before[from:to], before[from+length:to+length], item.weight, taken[r][from/64:])
		}
		before, after = after, before
	}

	best, least := 0, math.Inf(1)
	for j, left := range before[:reach] {
		period := int64(j) * t.unit
		cost := float64(period)*c.total.weight + float64(c.total.length-2*period)*left
		if cost < least && !math.IsInf(left, 1) {
			best, least = j, cost
		}
	}
	a := make(assignment, len(c.items))
	for r, item := range c.items {
		if j := int64(best) - item.length/t.unit; j >= 0 && taken[r][j/64]>>(j%64)&1 == 1 {
			a[r], best = 1, int(j)
		}
	}
	return a, least
}

// takeOrLeave sets each cell to the lesser of take and leave + weight, and its
// bit if that is take. Non-negative floats order as their bits do, which lets the
// choice be made with no branch.
func takeOrLeave(cells, take, leave []float64, weight float64, taken []uint64) {
	for from := 0; from < len(cells); from += 64 {
		cells := cells[from:min(from+64, len(cells))]
		take, leave := take[from:][:len(cells)], leave[from:][:len(cells)]
		var word uint64
		for j := range cells {
			in, out := math.Float64bits(take[j]), math.Float64bits(leave[j]+weight)
			cells[j] = math.Float64frombits(min(in, out))
			word = word>>1 | (in-out)&(1<<63)
		}
		taken[from/64] = word >> (64 - len(cells))
	}
}
