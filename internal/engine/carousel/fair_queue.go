package carousel

import (
	"context"
	"math"
	"slices"

	"github.com/schedd/schedd/internal/engine/minheap"
	"github.com/schedd/schedd/internal/engine/pacing"
	"github.com/schedd/schedd/internal/engine/radix"
)

// tryFairQueue follows the square-root rule for a large catalogue that fills its channels and
// has no MaxService. Such a plan needs several runs for each item, more than a ring can hold;
// but its intervals are so long beside its items that their order hardly matters. So it
// takes O(runs log counts) time, and beyond the plan only O(items) memory.
func (s *solve) tryFairQueue(ctx context.Context) error {
	// A plan of half the size is preferred, and no ring is tried, if that loses less than this.
	const negligible = 1.005
	if len(s.items) <= largeCatalogue || s.relaxed.price == 0 || slices.ContainsFunc(s.items, s.capped) {
		return nil
	}
	runs, bytes := s.largePlanCaps()
	best := s.bestRounding(ctx, runs)
	for enough := max(best.estimate*negligible, s.goodEnough()/negligible); runs/2 > float64(len(s.items)); runs /= 2 {
		smaller := s.bestRounding(ctx, runs/2)
		if smaller.estimate > enough {
			break
		}
		best = smaller
	}
	if best.estimate >= s.objective() {
		return nil
	}
	plan := s.fairQueue(ctx, best)
	if plan.Period == 0 || plan.Period > s.maxPeriod || plan.Runs() > mostGrowth*MaxRuns || s.bytesOf(ctx, plan) > bytes {
		return nil
	}
	objective, err := s.evaluate(ctx, SquareRoot, plan)
	// A ring may order its pieces better, but is held to maxRuns.
	s.queued = objective <= best.estimate*negligible || objective <= s.bestRounding(ctx, float64(s.maxRuns)).estimate*negligible
	return err
}

// rounding makes whole counts of the square-root rule, when a slot costs price and a
// transmission fee, for a period of about span.
type rounding struct {
	span, price, fee float64
	// These follow from the counts, when they are sent with no idle slot.
	transmissions, period, estimate float64
}

func (r *rounding) count(m *message) int64 {
	pull := 2 * (m.perTransmission(r.price) + r.fee)
	length := float64(m.length)
	if pull <= m.share*length*length {
		return max(int64(r.span/length), 1)
	}
	// The best count is the least n for which n (n + 1) reaches the square of the ideal one.
	return int64(0.5 + math.Sqrt(0.25+r.span*r.span*m.share/pull))
}

// bestRounding returns about the best rounding within so many runs and maxPeriod; its estimate
// is +Inf if it finds none. A fee takes runs from the short items, and so allows a longer
// period, in which the long ones round better. It doubles for as long as that pays.
func (s *solve) bestRounding(ctx context.Context, runs float64) rounding {
	// The first fee is the price of this share of a mean item. headroom is for idle runs and slots.
	const firstFee, headroom, precision = 1.0 / 256, 0.95, 0.01
	best := rounding{span: float64(s.shortestPeriod()), estimate: math.Inf(1)}
	for fee := firstFee * s.relaxed.price * float64(s.packets) / float64(len(s.items)); ctx.Err() == nil; fee *= 2 {
		fitting := rounding{estimate: math.Inf(1)}
		// A span of price^−½ makes the load fall as clearingPrice expects.
		clearingPrice(ctx, 1, 1/(best.span*best.span), precision, func(price float64) float64 {
			if price == 0 {
				return math.Inf(1)
			}
			r := s.round(min(1/math.Sqrt(price), MaxSlots), fee)
			load := max(r.transmissions/runs, r.period/float64(s.maxPeriod)) / headroom
			if load <= 1 && r.estimate < fitting.estimate {
				fitting = r
			}
			return load
		})
		if fitting.estimate >= best.estimate {
			break
		}
		best = fitting
	}
	return best
}

// round sums up a rounding, in one pass that allocates nothing.
func (s *solve) round(span, fee float64) rounding {
	r := rounding{span: span, price: s.relaxed.price, fee: fee}
	var packets, waiting, sending, download float64
	for i := range s.items {
		m := &s.items[i]
		count, length := float64(r.count(m)), float64(m.length)
		r.transmissions += count
		packets += count * length
		waiting += m.share / (2 * count)
		sending += m.perTransmission(0) * count
		download += m.share * length
		if count*length > r.period {
			r.period = count * length
		}
	}
	r.period = max(r.period, packets/float64(s.channels))
	r.estimate = waiting*r.period + sending/r.period + download
	return r
}

// flow is the items with one count, which take turns.
type flow struct {
	members []member
	// turn is the next member, and left how many transmissions are still to come.
	turn, left int
	// sent and packets are those so far, and those of the whole period.
	sent, packets float64
}

// member is an item of a flow, with the end of its last transmission.
type member struct {
	item, length int32
	end          int64
}

// due is the share of the period, in 2^−60, at which the next transmission is half sent.
func (f *flow) due() int64 {
	return int64((f.sent + float64(f.members[f.turn].length)/2) / f.packets * (1 << 60))
}

// flows groups the items by their counts. It returns nil if the context ends.
func (c *catalogue) flows(ctx context.Context, r rounding) (flows []flow) {
	const countBits = 24 // no count passes the runs
	members, from := make([]member, 0, len(c.items)), 0
	var last int64
	for _, i := range radix.Order(ctx, len(c.items), countBits, func(i int) uint64 { return uint64(r.count(&c.items[i])) }) {
		count, length := r.count(&c.items[i]), c.items[i].length
		if count != last {
			flows, from, last = append(flows, flow{}), len(members), count
		}
		members = append(members, member{item: i, length: int32(length)})
		f := &flows[len(flows)-1]
		f.members = members[from:]
		f.left += int(count)
		f.packets += float64(count) * float64(length)
	}
	return flows
}

// fairQueue merges the flows by weighted fair queueing, so that each is an even load, and
// gives every transmission to the channel that falls free first. The plan is empty if the
// context ends.
func (c *catalogue) fairQueue(ctx context.Context, r rounding) Plan {
	// A channel has room for a little more than its share of the runs, so few are copied.
	const roomShare, roomRuns = 1.02, 16
	flows := c.flows(ctx, r)
	var waiting, ends minheap.Items
	for k := range flows {
		waiting.Push(minheap.Item{Key: flows[k].due(), ID: int32(k)})
	}
	plan := Plan{Channels: make([][]Run, c.channels)}
	for k := range plan.Channels {
		plan.Channels[k] = make([]Run, 0, int(roomShare*r.transmissions)/c.channels+roomRuns)
		ends.Push(minheap.Item{ID: int32(k)})
	}
	const transmissionWork = 16
	for meter := pacing.Until(ctx); len(waiting) > 0; {
		if !meter.Spend(transmissionWork) {
			return Plan{}
		}
		f, runs := &flows[waiting[0].ID], &plan.Channels[ends[0].ID]
		m := &f.members[f.turn]
		start := max(ends[0].Key, m.end)
		*runs = appendRun(*runs, Run{Item: Idle, Slots: start - ends[0].Key})
		*runs = appendRun(*runs, Run{Item: int(m.item), Slots: int64(m.length)})
		m.end = start + int64(m.length)
		ends.RaiseLeast(m.end)
		plan.Period = max(plan.Period, m.end)

		f.sent += float64(m.length)
		f.turn, f.left = (f.turn+1)%len(f.members), f.left-1
		if f.left == 0 {
			waiting.Pop()
		} else {
			waiting.RaiseLeast(f.due())
		}
	}
	for _, end := range ends {
		plan.Channels[end.ID] = appendRun(plan.Channels[end.ID], Run{Item: Idle, Slots: plan.Period - end.Key})
	}
	return plan
}
