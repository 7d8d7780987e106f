package pull

// part is what a solve knows about one block.
type part struct {
	*block
	placement
	best schedule
	cost ratio
	// bound is proved. For a worst-case goal it holds for the whole problem, and may
	// come from another part.
	bound ratio

	// prices are the best so far, and dualBound is the bound that they prove, unrounded.
	prices    []int64
	dualBound int64
	// workPerWidth is what the last beam cost, for each unit of its width.
	workPerWidth int64
	// bottleneck is a slot that releases a window which repair found hard to meet.
	bottleneck int32
}

func (p *part) open() bool { return p.bound.less(p.cost) }

// adopt makes a schedule the part's, unless it is nil.
func (p *part) adopt(s schedule) {
	if s != nil {
		p.best, p.cost = s, p.block.cost(s)
	}
}

// offer adopts a schedule if it is better.
func (p *part) offer(s schedule) {
	if s == nil {
		return
	}
	if cost := p.block.cost(s); cost.less(p.cost) {
		p.best, p.cost = s, cost
	}
}

// runBeam runs as wide a beam as the round allows, on the part's block or on a
// question about it.
func (p *part) runBeam(on *paths, prices []int64, toBeat int64, e effort) (best schedule, bound int64) {
	const firstWidth = 2
	width := firstWidth
	if p.workPerWidth > 0 {
		width = int(max(e.work(p.block)/p.workPerWidth, firstWidth))
	}
	width = min(width, p.widestBeam())
	before := e.Spent
	best, bound = on.searchBeam(prices, width, toBeat)
	// A beam that died out early says little about the cost of a wider one.
	p.workPerWidth = max((e.Spent-before)/int64(width), p.workPerWidth/2, 1)
	return best, bound
}
