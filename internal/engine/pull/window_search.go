package pull

// searchWindows is one round of engine.Auto for MaxResponse and DelayFactor. A target
// for either turns each request into a window. Repair meets ever tighter windows,
// counting and prices prove that tighter ones cannot be met, and a beam decides what
// is left.
func (p *part) searchWindows(e effort) {
	if e.round == 0 {
		p.refuteByHall(e)
	}
	p.tightenByRepair(e)
	p.refuteNearBottleneck(e)
	if !p.open() || e.Stopped() {
		return
	}
	prices := p.refuteTargets(p.block, e)
	if p.open() && !e.Stopped() {
		p.decideByBeam(prices, e)
	}
}

// decideByBeam tries to make the least improvement, or to prove that there is none.
func (p *part) decideByBeam(prices []int64, e effort) {
	s, missed := p.runBeam(p.windowRelaxation(p.below(p.cost), e.Meter), prices, 1, e)
	if missed > 0 {
		p.bound = p.cost
	} else if s != nil {
		p.offer(p.followRule(EDF, s, e.Meter))
	}
}

// tightenByRepair meets ever tighter targets until one resists. Each asks for more
// than the last if that came easily, and otherwise for less, down to the least
// improvement: a failure costs the whole allowance, so few can be afforded.
func (p *part) tightenByRepair(e effort) {
	// A stride is a share of the gap. A target came easily if it took 1/easy of the allowance.
	const easy, retreat, firstStride, longestStride = 8, 4, 1.0 / 64, 0.5
	for stride := 0.0; p.open() && !e.Stopped(); {
		least := p.below(p.cost)
		target := between(least, p.bound, stride)
		windows := p.windowsFor(target)
		start := p.best
		if fresh := windows.followRule(EDF, nil, e.Meter); windows.cost(fresh).less(windows.cost(start)) {
			start = fresh
		}
		r, before := newRepair(windows, start, e.random), e.Spent
		if r.run(e.work(p.block), e.Meter) {
			p.offer(p.followRule(EDF, r.schedule(), e.Meter))
		} else {
			p.bottleneck = r.bottleneck()
			if !p.above(target).less(p.cost) {
				return
			}
		}
		switch {
		case e.Spent-before < e.work(p.block)/easy:
			stride = min(max(2*stride, firstStride), longestStride)
		case stride >= retreat*firstStride:
			stride /= retreat
		default:
			stride = 0
		}
	}
}
