package lineflow

import "github.com/schedd/schedd/internal/engine/hull"

// boundPoints is the most points for which a bound is worth the delay after the
// context has ended.
const boundPoints = 1 << 20

// lagrangianBound returns a lower bound on the cost, given any non-negative flow
// on the limit arcs. The flows become prices on the points, the limits go, and
// what remains is a shortest path, found in linear time on a lower envelope of
// lines. It returns 0 if the flows are so large that a sum could overflow, or if
// there are dropouts, whose costs are not lines.
func (g *graph) lagrangianBound(flows []int64) int64 {
	steps := make([]int64, g.last+1)
	var constant int64
	var size float64
	for i, flow := range flows {
		a := g.Arcs[i]
		steps[a.From] += flow
		steps[a.To] -= flow
		constant -= flow * int64(a.Cost)
		size += float64(flow) * float64(max(a.To-a.From, a.From-a.To)+max(a.Cost, -a.Cost))
	}
	if size > maxCost || len(g.Dropouts) > 0 {
		return 0
	}

	// A line is a chosen point. The next one, at x, costs the line's value more than
	// if all weight so far had travelled to it.
	var lines hull.Envelope
	lines.Add(hull.Line{})
	var x, weight, moment, price, best int64
	for k := range g.At {
		if weight > 0 {
			x += g.At[k] - g.At[k-1]
		}
		weight, moment, price = weight+g.Weight[k], moment+g.Weight[k]*x, price+steps[k]
		value := lines.Lowest(x).At(x) + weight*x + price + g.Price
		if g.Forced[k] {
			lines = hull.Envelope{}
		}
		lines.Add(hull.Line{Height: value, Fall: weight})
		if g.Forced[k] || g.Weight[k] > 0 || value < best {
			best = value
		}
	}
	return max(0, best-moment+constant)
}
