package allocation

import (
	"context"
	"math"

	"github.com/schedd/schedd/internal/engine/pacing"
)

// point is a running total of loads.
type point struct {
	length int64
	weight preciseSum
}

func (p point) plus(l load) point { return point{p.length + l.length, p.weight.plus(l.weight)} }

// since returns the load between an earlier point and p.
func (p point) since(earlier point) load {
	return load{p.length - earlier.length, p.weight.minus(earlier.weight)}
}

// line lays loads end to end, by falling density: point i is the total of the first i.
//
// The cost of the run between two points is Monge: of two overlapping runs and
// their union and intersection, the former pair never costs more. So the best
// start of a run never moves left as its end moves right.
type line []point

// newLine returns nil if the context ends.
func newLine(ctx context.Context, items []load) line {
	l := make(line, len(items)+1)
	meter := pacing.Until(ctx)
	for i, item := range items {
		if !meter.Spend(1) {
			return nil
		}
		l[i+1] = l[i].plus(item)
	}
	return l
}

// steps is the number of loads on the line, and the index of its last point.
func (l line) steps() int { return len(l) - 1 }

func (l line) run(from, to int) load { return l[to].since(l[from]) }

// cut lists the points that bound consecutive groups, from 0 to the last, in
// rising order. These are the paper's borders.
type cut []int32

func (l line) cost(c cut) float64 {
	var sum preciseSum
	for k := 1; k < len(c); k++ {
		sum = sum.plus(l.run(int(c[k-1]), int(c[k])).cost())
	}
	return sum.value()
}

// assignment gives each group of the cut a channel.
func (c cut) assignment() assignment {
	a := make(assignment, c[len(c)-1])
	for k := 1; k < len(c); k++ {
		for r := c[k-1]; r < c[k]; r++ {
			a[r] = int32(k - 1)
		}
	}
	return a
}

// layer adds one channel to a table of best cuts, by recurrence (5) of the paper:
// after[j] = min over i of before[i] + the cost of the run from i to j, with held.
type layer struct {
	line line
	// held is what the channel carries besides its run.
	held          load
	before, after []float64
	// start receives, for each end, the leftmost best start.
	start []int32
	// latest gives each end its last permitted start. It never falls.
	latest []int32
}

// fill computes the ends from first to last, given that their best starts lie
// from low to high, in O((ends + starts) log ends).
func (y *layer) fill(first, last, low, high int) {
	for first <= last {
		j := (first + last) / 2
		end := y.line[j].plus(y.held)
		least, best := math.Inf(1), low
		starts := y.line[low : min(high, int(y.latest[j]))+1]
		for i, before := range y.before[low:][:len(starts)] {
			if total := before + end.since(starts[i]).cost(); total < least {
				least, best = total, low+i
			}
		}
		y.after[j], y.start[j] = least, int32(best)
		if first < j {
			y.fill(first, j-1, low, best)
		}
		first, low = j+1, best
	}
}

// everyPoint returns the cut that gives each of n loads a group.
func everyPoint(n int) cut {
	c := make(cut, n+1)
	for i := range c {
		c[i] = int32(i)
	}
	return c
}
