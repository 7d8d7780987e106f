package pull

import "sort"

// roundTwoSpeed is TwoSpeed, Theorem 4.3 of the paper: if fractions of broadcasts can
// meet every window, whole ones can on twice the channels. For Throughput the windows
// are the deadlines. For a worst-case goal it bisects on the target, until its schedule
// costs no more than any can on the block's own channels.
//
// The fractions come from prices, and only approach a solution. So it works harder on
// a target until either the rounding meets every window, or the prices prove that no
// fractions can; after mostRounds of that it keeps its best schedule. If the deadlines
// of Throughput cannot all be met, the theorem promises nothing.
func (p *part) roundTwoSpeed(e effort) {
	const mostRounds = 8
	twice := p.doubled()
	for first := true; (first || p.open()) && e.round < mostRounds && !e.Stopped(); first = false {
		target := whole(1)
		if p.goal.worstCase() {
			target = between(p.bound, p.below(p.cost).atLeast(p.bound), 0.5)
		}
		var x lpSolution
		q := p.windowRelaxation(target, e.Meter)
		_, refuted := q.farkasPrices(e, &x)
		halves := q.halfWindows(x.shares).doubled()
		booked := halves.followRule(EDF, nil, e.Meter)
		if s := twice.followRule(EDF, booked, e.Meter); first {
			p.adopt(s)
		} else {
			p.offer(s)
		}
		switch {
		case refuted && p.goal.worstCase():
			p.bound = p.above(target)
		case refuted:
			return
		case halves.cost(booked).num > 0:
			e.round++
		}
	}
}

// halfWindows takes a block from windowsFor, and returns one whose windows are disjoint
// on each page, such that meeting them meets all. Each runs from a release until half
// a broadcast of the page has been sent, so twice the shares are a fractional matching
// of windows to slots, and EDF then finds a whole one.
func (b *block) halfWindows(shares []share) *block {
	const half = 0.5 - 1e-9
	sums := make([]float64, len(shares)+1)
	for k, s := range shares {
		sums[k+1] = sums[k] + s.amount
	}
	windows := make([]int64, len(b.arrivals))
	for page := range int32(b.pages()) {
		kept := int32(nobody)
		for i := b.first[page+1] - 1; i >= b.first[page]; i-- {
			release, end := b.arrivals[i].release, b.due(i)
			from := sort.Search(len(shares), func(k int) bool {
				return shares[k].page > page || shares[k].page == page && shares[k].slot >= release
			})
			if k := sort.SearchFloat64s(sums, sums[from]+half) - 1; k < len(shares) && shares[k].page == page {
				end = min(end, shares[k].slot)
			}
			if kept != nobody && end >= b.arrivals[kept].release {
				// This shortens nothing if the shares meet the window in full.
				windows[kept] = min(windows[kept], int64(b.due(i)-b.arrivals[kept].release)+1)
			} else {
				kept, windows[i] = i, int64(end-release)+1
			}
		}
	}
	return b.withWindows(windows)
}
