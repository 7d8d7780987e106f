package pull

import (
	"math"

	"github.com/schedd/schedd/internal/engine/priced"
)

// newAscent starts a search for the best prices, near the given ones, or near a typical
// price if they are nil. It adds noise: equal prices make ties, on which an ascent sticks.
func (p *paths) newAscent(near []int64, e effort) *priced.Ascent {
	const jitter = 0.05 // enough to break ties, too little to lose good prices
	capacity, start := make([]int32, p.slots), make([]int64, p.slots)
	for slot := range start {
		capacity[slot] = int32(p.channels)
		if noise := p.typicalPrice * (e.random.Float64() - 0.5); near == nil {
			start[slot] = int64((p.typicalPrice + noise) / 2)
		} else if near[slot] > 0 {
			start[slot] = near[slot] + int64(noise*jitter)
		}
	}
	payments := int64(len(p.arrivals)) + int64(p.slots)*int64(p.channels)
	return priced.NewAscent(priced.Market{
		Capacity: capacity, Oracle: p.cheapest, MaxPrice: MaxCost / payments,
		Shape: newSmoother(p).shape, Patience: e.patience(),
	}, start)
}

// ascendByVolume takes the volume algorithm's steps towards a bound of target, while proceed
// allows. They find their own length, so they suit prices that are far from the best. If x is not
// nil, it becomes the average of the priced choices.
func (p *paths) ascendByVolume(a *priced.Ascent, target int64, e effort, x *lpSolution, proceed func() bool) {
	share := 1.0
	for steps := e.steps(); ; steps-- {
		if x != nil {
			x.blend(p.choice, share, e.Meter)
		}
		if !proceed() || steps == 0 || e.Stopped() || a.Settled() {
			return
		}
		share = a.Step(target)
	}
}

// ascendBySubgradient takes subgradient steps of set lengths, which end closer to the best
// prices. The smoother lengthens steps where prices are high, so there they start shorter.
func (p *paths) ascendBySubgradient(a *priced.Ascent, e effort, proceed func() bool) {
	const firstLength, shrinkage = 0.03, 100 // as a share of a typical price, and first over last
	var mean float64
	for _, price := range a.Prices() {
		mean += float64(price) / p.typicalPrice / float64(p.slots)
	}
	first := firstLength * p.typicalPrice / math.Cbrt(1+mean)
	a.Cool(first, first/shrinkage, e.steps(), func() bool { return proceed() && !e.Stopped() })
}

// smoother shapes the steps of an ascent. A queue that lasts a thousand slots needs
// a hill of prices as long, which steps slot by slot take thousands of turns to raise.
// So a slot also moves with the overload around it, at several ranges, and in
// proportion to its price, which keeps the hills out of slots with room to spare.
type smoother struct {
	*paths
	scales, scaled []float64
}

func newSmoother(p *paths) smoother {
	return smoother{p, make([]float64, p.slots), make([]float64, p.slots)}
}

func (s smoother) shape(overload []float64, prices []int64) {
	// freePace lets a price of 0 move. Ranges grow fast, as each costs a pass over the slots.
	const freePace, firstRange, rangeGrowth, firstGain = 0.3, 2, 6, 0.5
	// A trace in every slot keeps the decaying sums from subnormal floats, which are slow.
	const trace = 1e-30
	for slot, price := range prices {
		relative := float64(price) / s.typicalPrice
		s.scales[slot] = math.Sqrt(relative)
		s.scaled[slot] = overload[slot]*s.scales[slot] + trace
		overload[slot] *= relative + freePace
	}
	for reach := firstRange; reach < len(overload); reach *= rangeGrowth {
		decay, gain := 1-1/float64(reach), firstGain/math.Sqrt(float64(reach))
		var before, after float64
		for slot := range overload {
			before = before*decay + s.scaled[slot]
			overload[slot] += gain * before * s.scales[slot]
			mirror := len(overload) - 1 - slot
			after *= decay
			overload[mirror] += gain * after * s.scales[mirror]
			after += s.scaled[mirror]
		}
		s.meter.Spend(int64(len(overload)))
	}
}
