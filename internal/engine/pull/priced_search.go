package pull

import "github.com/schedd/schedd/internal/engine/arith"

// searchPriced is one round of engine.Auto for TotalResponse and Throughput: better
// prices, then a beam that they guide and prune.
func (p *part) searchPriced(e effort) {
	relaxed := newPaths(p.block, e.Meter)
	p.raisePrices(relaxed, e, nil)
	if !p.open() || e.Stopped() {
		return
	}
	s, bound := p.runBeam(relaxed, p.prices, p.cost.num, e)
	p.offer(s)
	p.bound = p.bound.atLeast(whole(bound))
}

// raisePrices improves the part's prices and bound. If x is not nil, it becomes the
// average of the priced choices.
func (p *part) raisePrices(relaxed *paths, e effort, x *lpSolution) {
	const firstSubgradientRound = 2 // by then the prices are near the best
	ascent := relaxed.newAscent(p.prices, e)
	proceed := func() bool {
		p.bound = p.bound.atLeast(whole(max(arith.CeilDiv(ascent.Bound(), relaxed.unit), 0)))
		return p.open() || x != nil
	}
	if x == nil && e.round >= firstSubgradientRound {
		relaxed.ascendBySubgradient(ascent, e, proceed)
		proceed()
	} else {
		relaxed.ascendByVolume(ascent, p.cost.num*relaxed.unit, e, x, proceed)
	}
	if p.prices == nil || ascent.Bound() > p.dualBound {
		p.prices, p.dualBound = ascent.Prices(), ascent.Bound()
	}
}
