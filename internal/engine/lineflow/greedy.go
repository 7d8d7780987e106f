package lineflow

import "math"

// The surcharge is found to one part in surchargeAccuracy. It is only a starting flow.
const surchargeAccuracy = 16

// greedy returns plausible potentials, which may break limits, and the price on
// top of Price at which they keep the limit on the whole line.
func (g *graph) greedy() (x []int32, surcharge int64) {
	x = make([]int32, g.last+1)
	g.greedyAt(g.Price, x)
	if g.total < 0 || x[g.last] <= g.Arcs[g.total].Cost {
		return x, 0
	}
	low, high := int64(0), int64(maxCost)
	for high-low > 1+low/surchargeAccuracy {
		middle := between(low, high)
		g.greedyAt(g.Price+middle, x)
		if x[g.last] > g.Arcs[g.total].Cost {
			low = middle
		} else {
			high = middle
		}
	}
	g.greedyAt(g.Price+high, x)
	return x, low
}

// greedyAt chooses a point whenever passing it would bring the travel since the
// last chosen one above the price.
func (g *graph) greedyAt(price int64, x []int32) {
	var weight, travel int64
	previous := int64(math.MinInt64)
	for k, at := range g.At {
		weight += g.Weight[k]
		if k+1 < len(g.At) {
			travel += weight * (g.At[k+1] - at)
		}
		x[k+1] = x[k]
		if g.Forced[k] || travel > price && at-g.Spacing >= previous {
			x[k+1]++
			weight, travel, previous = 0, 0, g.paced(k, previous)
		}
	}
}

// paced returns the position from which the spacing after chosen point k counts: where it
// was due, if only the want of a point delayed it. Otherwise such delays add up on a coarse
// graph, and each point that is then missing takes push–relabel a shift of its own.
func (g *graph) paced(k int, previous int64) int64 {
	if due := previous + g.Spacing; k > 0 && g.At[k-1] < due && due <= g.At[k] {
		return due
	}
	return g.At[k]
}

// between returns a number strictly between two that differ by 2 or more, near
// their geometric mean.
func between(low, high int64) int64 {
	return min(max(int64(math.Sqrt(float64(low+1)*float64(high))), low+1), high-1)
}
