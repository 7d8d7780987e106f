package pull

import (
	"math"

	"github.com/schedd/schedd/internal/engine/priced"
)

// ascend searches for better prices, aiming at a bound of target. It starts near the
// given prices, or near a typical price if they are nil: equal prices make ties, on
// which an ascent sticks. It shows watch each choice's share of the average and the
// best bound so far, and ends early if watch returns false.
func (p *paths) ascend(near []int64, target int64, e effort, watch func(share float64, bound int64) bool) *priced.Ascent {
	const jitter = 0.05
	capacity, start := make([]int32, p.slots), make([]int64, p.slots)
	for slot := range start {
		capacity[slot] = int32(p.channels)
		if noise := p.typical * (e.random.Float64() - 0.5); near == nil {
			start[slot] = int64((p.typical + noise) / 2)
		} else if near[slot] > 0 {
			start[slot] = near[slot] + int64(noise*jitter)
		}
	}
	payments := int64(len(p.arrivals)) + int64(p.slots)*int64(p.channels)
	ascent := priced.NewAscent(priced.Market{
		Capacity: capacity, Oracle: p.cheapest, MaxPrice: MaxCost / payments,
		Shape: newSmoother(p).shape, Patience: e.patience(),
	}, start)
	share := 1.0
	for steps := e.steps(); watch(share, ascent.Bound()) && steps > 0 && !e.stopped && !ascent.Settled(); steps-- {
		share = ascent.Step(target)
	}
	return ascent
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
	const freePace, firstRange, rangeGrowth = 0.3, 2, 6
	// A trace in every slot keeps the decaying sums from subnormal floats, which are slow.
	const trace = 1e-30
	for slot, price := range prices {
		relative := float64(price) / s.typical
		s.scales[slot] = math.Sqrt(relative)
		s.scaled[slot] = overload[slot]*s.scales[slot] + trace
		overload[slot] *= relative + freePace
	}
	for reach := firstRange; reach < len(overload); reach *= rangeGrowth {
		decay, gain := 1-1/float64(reach), 0.5/math.Sqrt(float64(reach))
		var before, after float64
		for slot := range overload {
			before = before*decay + s.scaled[slot]
			overload[slot] += gain * before * s.scales[slot]
			mirror := len(overload) - 1 - slot
			after *= decay
			overload[mirror] += gain * after * s.scales[mirror]
			after += s.scaled[mirror]
		}
		s.meter.spend(len(overload))
	}
}
