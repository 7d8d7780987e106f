package carousel

import (
	"context"
	"math"
	"slices"
)

// seam is the state of a schedule before one of its moves, where it may be cut.
type seam struct {
	now float64
	// busy is as in a front.
	busy []float64
	// last and next are the starts of each item before the seam and from it on, or infinite.
	last, next []float64
	// spent is the cost, in objective × slots, of the intervals that have ended.
	spent float64
}

// intervalCost is an interval times the part of steady that depends on it.
func (m message) intervalCost(interval float64) float64 {
	return m.share*interval*interval/2 + m.perTransmission(0)
}

// bestLoop returns the stretch of a schedule that is best to repeat, or an empty plan
// if none holds every item within the limits. It takes O(moves² × items).
func bestLoop(ctx context.Context, c *catalogue, path []move) Plan {
	const mostWork = 1 << 22
	seams := findSeams(c, path)
	var (
		from, to int
		period   float64
	)
	base, best := c.downloadTime()-0.5, math.Inf(1)
	handicaps := make([]float64, len(seams))
	for moves := 1; moves < len(seams); moves++ {
		handicaps[moves] = handicap(float64(moves))
	}
	stride := 1 + len(seams)*len(seams)*len(c.items)/(2*mostWork)
	for u := 0; u < len(seams) && ctx.Err() == nil; u += stride {
		for v := u + len(c.items); v < len(seams); v++ {
			if slots, cost := closeLoop(c, &seams[u], &seams[v]); (base+cost)*handicaps[v-u] < best {
				from, to, period, best = u, v, slots, (base+cost)*handicaps[v-u]
			}
		}
	}
	if from == to {
		return Plan{}
	}
	var bursts []burst
	for step := from; step < to; step++ {
		if m := path[step]; m.item != Idle {
			bursts = append(bursts, burst{item: int(m.item), start: int64(seams[step].now-seams[from].now) % int64(period), slots: int64(m.slots)})
		}
	}
	return layOut(ctx, c, int64(period), bursts)
}

// findSeams replays a path as far as its times are exact.
func findSeams(c *catalogue, path []move) []seam {
	never := func(sign int) []float64 { return slices.Repeat([]float64{math.Inf(sign)}, len(c.items)) }
	seams := []seam{{busy: make([]float64, c.channels), last: never(-1)}}
	for _, m := range path {
		before := seams[len(seams)-1]
		if before.now > MaxSlots {
			break
		}
		after := seam{now: before.now + elapsed(before.busy, m), busy: make([]float64, c.channels), last: slices.Clone(before.last), spent: before.spent}
		occupy(after.busy, before.busy, m)
		if m.item != Idle {
			if last := before.last[m.item]; !math.IsInf(last, 0) {
				after.spent += c.items[m.item].intervalCost(before.now - last)
			}
			after.last[m.item] = before.now
		}
		seams = append(seams, after)
	}
	seams[len(seams)-1].next = never(1)
	for step := len(seams) - 2; step >= 0; step-- {
		seams[step].next = slices.Clone(seams[step+1].next)
		if m := path[step]; m.item != Idle {
			seams[step].next[m.item] = seams[step].now
		}
	}
	return seams
}

// closeLoop repeats the moves between two seams as soon as channels and items allow.
// It returns the period and the cost of the intervals per slot, which is +Inf if an
// item is missing or a limit is broken.
func closeLoop(c *catalogue, from, to *seam) (period, cost float64) {
	for k, busy := range to.busy {
		if needed := to.now + busy - from.now - from.busy[k]; needed > period {
			period = needed
		}
	}
	for i, last := range to.last {
		if last < from.next[i] {
			return 0, math.Inf(1)
		}
		if needed := last + float64(c.items[i].length) - from.next[i]; needed > period {
			period = needed
		}
	}
	if period > float64(c.maxPeriod) {
		return 0, math.Inf(1)
	}
	cost = to.spent - from.spent
	for i, m := range c.items {
		across := from.next[i] + period - to.last[i]
		if across > float64(m.window) {
			return 0, math.Inf(1)
		}
		if cost += m.intervalCost(across); from.last[i] >= 0 {
			cost -= m.intervalCost(from.next[i] - from.last[i])
		}
	}
	return period, cost / period
}
