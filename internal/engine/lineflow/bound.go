package lineflow

// boundPoints is the most points for which a bound is worth the delay after the
// context has ended.
const boundPoints = 1 << 20

// lagrangianBound returns a lower bound on the cost, given any non-negative flow
// on the limit arcs. The flows become prices on the points, the limits go, and
// what remains is a shortest path, found in linear time on a lower envelope of
// lines. It returns 0 if the flows are so large that a sum could overflow.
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
	if size > 1<<60 {
		return 0
	}

	// A line is a chosen point. The next one, at x, costs base − weight × x more
	// than if all weight so far had travelled to it. It is the lowest line from
	// x = from on.
	type line struct{ base, weight, from int64 }
	const always = -1 << 62
	// The envelope is lines[oldest:].
	lines, oldest := []line{{from: always}}, 0
	var x, weight, moment, price int64
	for k := range g.At {
		if weight > 0 {
			x += g.At[k] - g.At[k-1]
		}
		weight, moment, price = weight+g.Weight[k], moment+g.Weight[k]*x, price+steps[k]
		for oldest+1 < len(lines) && lines[oldest+1].from <= x {
			oldest++
		}
		if oldest > len(lines)/2 {
			lines, oldest = append(lines[:0], lines[oldest:]...), 0
		}
		next := line{base: lines[oldest].base + (weight-lines[oldest].weight)*x + price + g.Price, weight: weight, from: always}
		if g.Forced[k] {
			lines = lines[:oldest]
		}
		for ; len(lines) > oldest; lines = lines[:len(lines)-1] {
			top := lines[len(lines)-1]
			if top.weight == weight {
				next.base = min(next.base, top.base)
				continue
			}
			if from := (next.base-top.base-1)/(weight-top.weight) + 1; next.base > top.base && from > top.from {
				next.from = from
				break
			}
		}
		lines = append(lines, next)
	}
	return max(0, lines[len(lines)-1].base-moment+constant)
}
