package timetable

import "math"

// smoother preconditions the steps of prices where streams last about one slot, and so do
// not tie the prices of neighbours together. A long rush needs prices to rise over
// thousands of slots at once, while its overload shows in only a few. So a step
// adds the overloads as they look when blurred over ever longer stretches. The
// blur stops at slots that have no price and that no overload would spill into.
type smoother struct {
	*paths
	source []float64
	// passes is 1 where the blur passes through a slot, and 0 where it stops.
	passes []float64
}

// smooth is the priced.Market's Shape. It takes O(slots × log slots).
func (s *smoother) smooth(overload []float64, prices []int64) {
	const (
		// An overload spills into later slots, fading by spillDecay in each, and by
		// spillDrain more in each that is idle.
		spillDecay, spillDrain = 0.95, 0.5
		// Each blur is stretchRatio times as long as the last.
		stretchRatio = 4.0
	)
	n := len(s.slots)
	s.source, s.passes = append(s.source[:0], overload[:n]...), s.passes[:0]
	spill := 0.0
	for t, over := range s.source {
		passes := 1.0
		spill = max(spillDecay*spill+over, 0)
		if prices[t] == 0 && over == 0 {
			spill -= spillDrain
			if spill < 0 {
				passes = 0
			}
		}
		s.passes = append(s.passes, passes)
	}
	for stretch := stretchRatio; stretchRatio*stretch < float64(n); stretch *= stretchRatio {
		keep := 1 - 1/stretch
		gain := math.Sqrt(stretch) * (1 - keep) / 2
		var left, right float64
		for t, over := range s.source {
			left = left*(keep*s.passes[t]) + over
			overload[t] += gain * left
			overload[n-1-t] += gain * right
			right = (right + s.source[n-1-t]) * (keep * s.passes[n-1-t])
		}
		s.Spent += int64(n)
	}
}
