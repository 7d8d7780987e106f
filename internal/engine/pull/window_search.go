package pull

// searchWindows is one round of engine.Auto for MaxResponse and DelayFactor. A target
// for either turns each request into a window. Repair meets ever tighter windows,
// prices prove that tighter ones cannot be met, and a beam decides what is left.
func (p *part) searchWindows(e effort) {
	p.tightenByRepair(e)
	if !p.open() || e.stopped {
		return
	}
	prices := p.refuteTargets(e)
	if !p.open() || e.stopped {
		return
	}
	s, missed := p.followBeam(p.question(p.below(p.cost), e.meter), prices, 1, e)
	if missed > 0 {
		p.bound = p.cost
	} else if s != nil {
		p.offer(p.follow(EDF, s, e.meter))
	}
}

// tightenByRepair bisects on the target, unless it fails to make the least improvement.
func (p *part) tightenByRepair(e effort) {
	low, target := p.bound, p.below(p.cost)
	for !e.stopped {
		windows := p.within(target)
		start := p.best
		if fresh := windows.follow(EDF, nil, e.meter); windows.cost(fresh).less(windows.cost(start)) {
			start = fresh
		}
		if r := newRepair(windows, start, e.random); r.run(e.work(p.block), e.meter) {
			p.offer(p.follow(EDF, r.schedule(), e.meter))
		} else {
			low = p.above(target)
		}
		if !low.less(p.cost) {
			return
		}
		target = midway(low, p.below(p.cost))
	}
}

// refuteTargets raises the bound. It tries to refute the least improvement, and then
// targets halfway up until one resists. It returns the prices from the first try.
func (p *part) refuteTargets(e effort) (prices []int64) {
	target := p.below(p.cost)
	prices, _ = p.refute(target, e, nil)
	for more := true; more && p.bound.less(target) && !e.stopped; {
		_, more = p.refute(midway(p.bound, target), e, nil)
	}
	return prices
}

// refute searches for prices that rule out a target, and raises the bound as far as
// the prices that it ends with allow.
func (p *part) refute(target ratio, e effort, x *fraction) (prices []int64, refuted bool) {
	prices, refuted = p.question(target, e.meter).overprice(e, x)
	if refuted {
		p.bound = p.bound.atLeast(p.above(target))
	}
	for high := p.cost; p.bound.less(high) && !e.stopped; {
		if probe := midway(p.bound, p.below(high)); p.question(probe, e.meter).boundAt(prices) > 0 {
			p.bound = p.above(probe)
		} else {
			high = p.below(p.above(probe))
		}
	}
	return prices, refuted
}

// question returns the relaxation of within. Its prices stay well below the cost of
// a miss, so its paths meet their windows.
func (b *block) question(target ratio, m *meter) *paths {
	const pricesPerMiss = 64
	m.spend(40 * len(b.arrivals))
	q := newPaths(b.within(target), m)
	q.typical /= pricesPerMiss
	return q
}

var aim = 32.0

// overprice searches for prices at which meeting every window costs more than all the
// channels are worth, which proves that some window must be missed. If x is not nil,
// it becomes the average of the priced choices.
func (p *paths) overprice(e effort, x *fraction) (prices []int64, proved bool) {
	ascent := p.ascend(nil, int64(aim*p.typical*float64(p.channels)), e, func(share float64, bound int64) bool {
		if x != nil {
			x.blend(p.choice, share, e.meter)
		}
		return bound <= 0
	})
	return ascent.Prices(), ascent.Bound() > 0
}
