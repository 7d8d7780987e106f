package pull

import (
	"github.com/schedd/schedd/internal/engine"
	"github.com/schedd/schedd/internal/engine/hull"
)

// responsePaths is the pathCosts of TotalResponse.
//
// A broadcast for requests of weight W is best where W × slot + price is least, which
// is a corner of the lower convex hull of the prices from the last release on. So a
// page looks at a few corners after each arrival, not at every slot, and a monotone
// hull of lines makes its path linear in those.
type responsePaths struct {
	*paths
	prices []int64
	// corner gives the next corner of the hull that starts at a slot, or never once
	// prices stop falling.
	corner []int32
	// weights and moments hold Σ weight and Σ weight × release, from an arrival to the
	// block's last one.
	weights, moments []int64
	candidates       []step
}

func newResponsePaths(p *paths) *responsePaths {
	n := len(p.arrivals)
	r := &responsePaths{paths: p, corner: make([]int32, p.slots), weights: make([]int64, n+1), moments: make([]int64, n+1)}
	for i := n - 1; i >= 0; i-- {
		weight := p.arrivals[i].weight * p.unit
		r.weights[i], r.moments[i] = r.weights[i+1]+weight, r.moments[i+1]+weight*int64(p.arrivals[i].release)
	}
	return r
}

func (r *responsePaths) reprice(prices []int64) {
	r.prices = prices
	r.corner[r.slots-1] = never
	for slot := r.slots - 2; slot >= 0; slot-- {
		next := slot + 1
		for beyond := r.corner[next]; beyond != never; next, beyond = beyond, r.corner[beyond] {
			if (prices[slot]-prices[next])*int64(beyond-next) > (prices[next]-prices[beyond])*int64(next-slot) {
				break
			}
		}
		r.corner[slot] = next
		if prices[next] >= prices[slot] {
			r.corner[slot] = never
		}
	}
}

// worthWaiting reports whether requests of some weight do better at the next corner.
func (r *responsePaths) worthWaiting(weight int64, slot int32) bool {
	next := r.corner[slot]
	return next != never && weight*int64(next-slot) < r.prices[slot]-r.prices[next]
}

func (r *responsePaths) solve(page int32) (work int) {
	var envelope hull.Envelope
	first := r.first[page]
	r.candidates = r.candidates[:0]
	for i := r.first[page+1] - 1; i >= first; i-- {
		lightest, heaviest := r.weights[i]-r.weights[i+1], r.weights[first]-r.weights[i+1]
		known := len(r.candidates)
		for slot, end := r.arrivals[i].release, r.gapEnd(i); slot < end; slot = r.corner[slot] {
			work++
			if r.worthWaiting(heaviest, slot) {
				continue
			}
			r.candidates = append(r.candidates, step{slot: slot, last: i})
			if !r.worthWaiting(lightest, slot) {
				break
			}
		}
		rest := r.after(i) + r.moments[i+1]
		for k := len(r.candidates) - 1; k >= known; k-- {
			slot := r.candidates[k].slot
			envelope.Add(hull.Line{Height: rest + r.prices[slot] - r.weights[i+1]*int64(slot+1), Fall: -int64(slot + 1), ID: k})
		}
		best := envelope.Lowest(r.weights[i])
		r.steps[i] = r.candidates[best.ID]
		r.steps[i].cost = best.At(r.weights[i]) - r.moments[i]
		work += arrivalWork
	}
	return work + candidateWork*len(r.candidates)
}

func (r *responsePaths) serve(i, last, slot int32) (cost int64, work int) {
	return (r.weights[i]-r.weights[last+1])*int64(slot+1) - (r.moments[i] - r.moments[last+1]) + r.after(last), 1
}

// postpone stops once a free broadcast would cost too much: no later one is cheaper.
func (r *responsePaths) postpone(i, last, slot int32) (cost int64, until int32, work int) {
	cost = engine.NoLimit
	for from := slot + 1; from < r.slots; last++ {
		end := r.gapEnd(last)
		if from == end {
			continue
		}
		if free, _ := r.serve(i, last, from); free >= cost {
			break
		}
		at := from
		for ; r.corner[at] < end && r.worthWaiting(r.weights[i]-r.weights[last+1], at); at = r.corner[at] {
			work++
		}
		if free, _ := r.serve(i, last, at); free+r.prices[at] < cost {
			cost, until = free+r.prices[at], at
		}
		from, work = end, work+candidateWork
	}
	return cost, until, work
}
