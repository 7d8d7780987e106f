package carousel

import (
	"context"
	"math"
	"slices"
)

// cutPoint is the state of a schedule before one of its moves, where it may be cut.
type cutPoint struct {
	now float64
	// busy is as in a beamState.
	busy []float64
	// last and next are the starts of each item before the cut point and from it on, or infinite.
	last, next []float64
	// spent is the cost, in objective × slots, of the intervals that have ended.
	spent float64
}

// intervalCost is an interval times the part of evenCost that depends on it.
func (m message) intervalCost(interval float64) float64 {
	return m.share*interval*interval/2 + m.perTransmission(0)
}

// bestLoop returns the stretch of a schedule that is best to repeat, or an empty plan
// if none holds every item within the limits. It takes O(moves² × items).
func bestLoop(ctx context.Context, c *catalogue, path []move) Plan {
	points := findCutPoints(c, path)
	var (
		from, to int
		period   float64
	)
	base, best := c.downloadTime()-0.5, math.Inf(1)
	penalties := make([]float64, len(points))
	for moves := 1; moves < len(points); moves++ {
		penalties[moves] = sizePenalty(float64(moves))
	}
	stride := 1 + len(points)*len(points)*len(c.items)/(2*briefWork)
	for u := 0; u < len(points) && ctx.Err() == nil; u += stride {
		for v := u + len(c.items); v < len(points); v++ {
			if slots, cost := closeLoop(c, &points[u], &points[v]); (base+cost)*penalties[v-u] < best {
				from, to, period, best = u, v, slots, (base+cost)*penalties[v-u]
			}
		}
	}
	if from == to {
		return Plan{}
	}
	var bursts []burst
	for step := from; step < to; step++ {
		if m := path[step]; m.item != Idle {
			bursts = append(bursts, burst{item: int(m.item), start: int64(points[step].now-points[from].now) % int64(period), slots: int64(m.slots)})
		}
	}
	return layOut(ctx, c, int64(period), bursts)
}

// findCutPoints replays a path as far as its times are exact.
func findCutPoints(c *catalogue, path []move) []cutPoint {
	never := func(sign int) []float64 { return slices.Repeat([]float64{math.Inf(sign)}, len(c.items)) }
	points := []cutPoint{{busy: make([]float64, c.channels), last: never(-1)}}
	for _, m := range path {
		before := points[len(points)-1]
		if before.now > MaxSlots {
			break
		}
		after := cutPoint{now: before.now + elapsed(before.busy, m), busy: make([]float64, c.channels), last: slices.Clone(before.last), spent: before.spent}
		occupy(after.busy, before.busy, m)
		if m.item != Idle {
			if last := before.last[m.item]; !math.IsInf(last, 0) {
				after.spent += c.items[m.item].intervalCost(before.now - last)
			}
			after.last[m.item] = before.now
		}
		points = append(points, after)
	}
	points[len(points)-1].next = never(1)
	for step := len(points) - 2; step >= 0; step-- {
		points[step].next = slices.Clone(points[step+1].next)
		if m := path[step]; m.item != Idle {
			points[step].next[m.item] = points[step].now
		}
	}
	return points
}

// closeLoop repeats the moves between two seams as soon as channels and items allow.
// It returns the period and the cost of the intervals per slot, which is +Inf if an
// item is missing or a limit is broken.
func closeLoop(c *catalogue, from, to *cutPoint) (period, cost float64) {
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
		cost += m.intervalCost(across)
		if from.last[i] >= 0 {
			cost -= m.intervalCost(from.next[i] - from.last[i])
		}
	}
	return period, cost / period
}
