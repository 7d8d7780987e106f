package pull

import (
	"math/bits"

	"github.com/schedd/schedd/internal/engine/pacing"
)

// refuteNearBottleneck raises the bound from excerpts of a long block. A proof seldom needs
// more than the busiest stretch, and prices settle far sooner on that alone.
func (p *part) refuteNearBottleneck(e effort) {
	// An excerpt must be several times smaller than the block, and gets effort to match.
	const growth, leastSaving, mostExtraRounds = 3, 3, 3
	var longest int64
	for _, a := range p.arrivals {
		longest = max(longest, a.window)
	}
	reach, _ := p.cost.times(longest, int64(p.slots))
	for span := reach; span < int64(p.slots) && p.open() && !e.Stopped(); span *= growth {
		excerpt := p.excerpt(int64(p.bottleneck)-span, int64(p.bottleneck)+span, reach)
		saving := len(p.arrivals) / len(excerpt.arrivals)
		if saving < leastSaving {
			return
		}
		keener := e
		keener.round += min(bits.Len(uint(saving))-1, mostExtraRounds)
		p.refuteTargets(excerpt, keener)
	}
}

// refuteTargets raises the bound from the part's block, or an excerpt of it. It tries
// to refute the least improvement, and then targets halfway up until one resists. It
// returns the prices from the first try.
func (p *part) refuteTargets(b *block, e effort) (prices []int64) {
	target := p.below(p.cost)
	prices, _ = p.refute(b, target, e)
	for more := true; more && p.bound.less(target) && !e.Stopped(); {
		_, more = p.refute(b, between(p.bound, target, 0.5), e)
	}
	return prices
}

// refute searches for prices that rule out a target, and raises the bound as far as
// the prices that it ends with allow.
func (p *part) refute(b *block, target ratio, e effort) (prices []int64, refuted bool) {
	prices, refuted = b.windowRelaxation(target, e.Meter).farkasPrices(e, nil)
	if refuted {
		p.bound = p.bound.atLeast(p.above(target))
	}
	p.raiseBound(e, func(probe ratio) bool { return b.windowRelaxation(probe, e.Meter).boundAt(prices) > 0 })
	return prices, refuted
}

// refuteByHall raises the bound by counting windows.
func (p *part) refuteByHall(e effort) {
	p.raiseBound(e, func(probe ratio) bool {
		e.Spend(int64(windowWork * len(p.arrivals)))
		return whole(int64(p.channels)).less(p.windowsFor(probe).densestInterval(e.Meter).density())
	})
}

// raiseBound bisects for the highest target that a test rules out.
func (p *part) raiseBound(e effort, rulesOut func(target ratio) bool) {
	for high, probe := p.cost, p.bound; p.bound.less(high) && !e.Stopped(); probe = between(p.bound, p.below(high), 0.5) {
		if rulesOut(probe) {
			p.bound = p.above(probe)
		} else {
			high = p.below(p.above(probe))
		}
	}
}

// windowRelaxation returns the relaxation of windowsFor. Its prices stay well below the cost of
// a miss, so its paths meet their windows.
func (b *block) windowRelaxation(target ratio, m *pacing.Meter) *paths {
	const pricesPerMiss = 64
	m.Spend(int64(windowWork * len(b.arrivals)))
	q := newPaths(b.windowsFor(target), m)
	q.typicalPrice /= pricesPerMiss
	return q
}

// farkasPrices searches for prices at which meeting every window costs more than all the
// channels are worth, which proves that some window must be missed. If x is not nil,
// it becomes the average of the priced choices.
func (p *paths) farkasPrices(e effort, x *lpSolution) (prices []int64, proved bool) {
	// Any bound above 0 will do, but a target close to it would make the steps too short.
	const aim = 32
	ascent := p.newAscent(nil, e)
	p.ascendByVolume(ascent, int64(aim*p.typicalPrice*float64(p.channels)), e, x, func() bool { return ascent.Bound() <= 0 })
	return ascent.Prices(), ascent.Bound() > 0
}
