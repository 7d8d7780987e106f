package carousel

import (
	"cmp"
	"context"
	"slices"

	"github.com/schedd/schedd/internal/engine/pacing"
)

// Rule is a kind of constraint that a plan can break.
type Rule string

// The rules, each with what Violation.Index refers to.
const (
	RuleWhole      Rule = "whole"        // an item that is not sent a whole, positive number of times
	RuleSameSlot   Rule = "same_slot"    // an item with two packets in one slot
	RuleOrder      Rule = "packet_order" // an item whose stated packets are not in cyclic order
	RuleMaxService Rule = "max_service"  // an item
	RuleFill       Rule = "fill"         // a channel, from 0, whose runs do not add up to the period
	RuleChannels   Rule = "channels"     // nothing
	RuleMaxPeriod  Rule = "max_period"   // nothing
)

// Violation is one broken rule.
type Violation struct {
	Rule  Rule
	Index int
}

// Evaluation is the score of a plan. It is valid if there are no Violations.
type Evaluation struct {
	// Objective is Service + Cost. Service is the expected service time, leaving
	// out items that are not sent properly, and Cost is per slot.
	Objective, Service, Cost float64
	// Items is in the order of Problem.Items.
	Items      []ItemStats
	Violations []Violation
}

// ItemStats is what the listeners of one item meet. It is zero for an item that
// breaks RuleWhole, RuleSameSlot or RuleOrder.
type ItemStats struct {
	// Repetitions counts the item's transmissions in a period.
	Repetitions               int64
	MeanInterval, MeanService float64
	// WorstService is the least upper bound on the service time. It is approached
	// by tuning in just after a packet has begun, so it is at least Length + 1.
	WorstService int64
}

// Evaluate scores a plan by the paper's Lemma 2 and checks every rule, in
// O(items + runs log runs) time and O(items + runs) memory. The plan's items must
// exist, and its period and slots must be from 1 to MaxSlots. Whatever a channel
// holds beyond the period is not scored.
func Evaluate(p *Problem, plan Plan) Evaluation {
	e, _ := evaluateUntil(context.Background(), p, plan)
	return e
}

// evaluateUntil is Evaluate, but gives up on a large plan if the context ends.
func evaluateUntil(ctx context.Context, p *Problem, plan Plan) (_ Evaluation, finished bool) {
	meter := pacing.Until(ctx)
	e := Evaluation{Items: make([]ItemStats, len(p.Items))}
	if len(plan.Channels) > p.Channels {
		e.broke(RuleChannels, 0)
	}
	if plan.Period > p.MaxPeriod {
		e.broke(RuleMaxPeriod, 0)
	}
	index := e.indexAirings(plan, meter)

	var demand float64
	for _, item := range p.Items {
		demand += item.Popularity
	}
	for i, item := range p.Items {
		own := index.of(i)
		if !meter.Spend(int64(1 + len(own))) {
			return Evaluation{}, false
		}
		if len(plan.Channels) > 1 {
			slices.SortFunc(own, func(a, b airing) int { return cmp.Compare(a.start, b.start) })
		}
		var packets float64
		for _, a := range own {
			packets += float64(a.slots)
		}
		e.Cost += item.Cost * packets / float64(plan.Period)
		if !e.checkItem(i, item.Length, own) {
			continue
		}
		e.Items[i] = listen(own, item.Length, plan.Period)
		e.Service += item.Popularity / demand * e.Items[i].MeanService
		if e.Items[i].WorstService > item.MaxService {
			e.broke(RuleMaxService, i)
		}
	}
	e.Objective = e.Service + e.Cost
	return e, true
}

// airing is a run, placed in time.
type airing struct{ start, slots, firstPacket int64 }

func (a airing) end() int64 { return a.start + a.slots }

func (e *Evaluation) broke(rule Rule, index int) {
	e.Violations = append(e.Violations, Violation{Rule: rule, Index: index})
}

// airingIndex groups a plan's runs by item, a batch of items at a time, so that a large plan
// is not held twice. Once the meter stops, it means nothing.
type airingIndex struct {
	plan  Plan
	meter *pacing.Meter
	// ends[i] counts the airings of the items before i, or once i is loaded, up to i.
	ends []int
	// batch holds the airings of the items below loaded, from number offset on.
	batch          []airing
	loaded, offset int
}

// batchAirings take 48 MiB, and hold a plan of MaxRuns. Each batch costs a pass over the plan.
const batchAirings = 1 << 21

// indexAirings checks RuleFill, and counts the airings.
func (e *Evaluation) indexAirings(plan Plan, meter *pacing.Meter) *airingIndex {
	x := &airingIndex{plan: plan, meter: meter, ends: make([]int, len(e.Items)+1)}
	for channel, runs := range plan.Channels {
		if !x.walk(runs, 0, len(e.Items), func(item int, _ airing) { x.ends[item+1]++ }) {
			e.broke(RuleFill, channel)
		}
	}
	for i := range e.Items {
		x.ends[i+1] += x.ends[i]
	}
	x.batch = make([]airing, min(x.ends[len(e.Items)], batchAirings))
	return x
}

// walk visits a channel's airings of the items from:to, and reports whether it fills the period.
func (x *airingIndex) walk(runs []Run, from, to int, visit func(item int, a airing)) (filled bool) {
	const chunkRuns = 1 << 12
	at, period := int64(0), x.plan.Period
	for len(runs) > 0 && x.meter.Spend(int64(min(len(runs), chunkRuns))) {
		chunk := runs[:min(len(runs), chunkRuns)]
		for _, r := range chunk {
			if at >= period {
				return false
			}
			if uint(r.Item-from) < uint(to-from) {
				visit(r.Item, airing{start: at, slots: min(r.Slots, period-at), firstPacket: r.FirstPacket})
			}
			at += r.Slots
		}
		runs = runs[len(chunk):]
	}
	return at == period
}

// of returns an item's airings. It must be called for each item in turn.
func (x *airingIndex) of(item int) []airing {
	if item < x.loaded {
		return x.batch[x.ends[item-1]-x.offset : x.ends[item]-x.offset]
	}
	x.offset = x.ends[item]
	beyond, _ := slices.BinarySearch(x.ends[item:], x.offset+batchAirings+1)
	x.loaded = item + max(beyond-1, 1)
	x.batch = slices.Grow(x.batch[:0], x.ends[x.loaded]-x.offset)[:x.ends[x.loaded]-x.offset]
	for _, runs := range x.plan.Channels {
		x.walk(runs, item, x.loaded, func(i int, a airing) {
			x.batch[x.ends[i]-x.offset] = a
			x.ends[i]++
		})
	}
	return x.batch[:x.ends[item]-x.offset]
}

// checkItem reports whether an item's airings, by start, send it properly.
func (e *Evaluation) checkItem(item int, length int64, own []airing) bool {
	var (
		overlap, disorder bool
		busyUntil, sent   int64 // sent is modulo the length
		opening           = int64(Unstated)
	)
	for _, a := range own {
		overlap = overlap || a.start < busyUntil
		busyUntil = max(busyUntil, a.end())
		if a.firstPacket != Unstated {
			if opening == Unstated {
				opening = (a.firstPacket%length - sent + length) % length
			}
			disorder = disorder || a.firstPacket != wrapPacket(opening+sent, length)
		}
		sent = wrapPacket(sent+a.slots, length)
	}
	before := len(e.Violations)
	if len(own) == 0 || sent != 0 {
		e.broke(RuleWhole, item)
	}
	if overlap {
		e.broke(RuleSameSlot, item)
	} else if disorder {
		e.broke(RuleOrder, item)
	}
	return len(e.Violations) == before
}

// wrapPacket is n modulo length, with no division in the common cases.
func wrapPacket(n, length int64) int64 {
	switch {
	case n < length:
		return n
	case n == length:
		return 0
	}
	return n % length
}

// listen sums Lemma 2 for an item that is sent properly. Whoever tunes in during
// the gap before a packet starts with that packet, and ends length − 1 packets on.
// While neither of the two leaves its airing, the download takes the same time, so
// such a stretch of packets is summed at once.
func listen(own []airing, length, period int64) ItemStats {
	last, lastOffset, lap := 0, length-1, int64(0)
	var (
		area           float64
		worst, packets int64
	)
	previous := own[len(own)-1].end() - 1 - period
	for _, a := range own {
		for at := a.start; at < a.end(); {
			for lastOffset >= own[last].slots {
				lastOffset -= own[last].slots
				last++
				if last == len(own) {
					last, lap = 0, lap+period
				}
			}
			stretch := min(a.end()-at, own[last].slots-lastOffset)
			gap, download := at-previous, lap+own[last].start+lastOffset+1-at
			area += float64(gap)*(float64(gap)/2+float64(download)) + float64(stretch-1)*(0.5+float64(download))
			worst = max(worst, gap+download)
			at, lastOffset = at+stretch, lastOffset+stretch
			previous = at - 1
		}
		packets += a.slots
	}
	repetitions := packets / length
	return ItemStats{
		Repetitions:  repetitions,
		MeanInterval: float64(period) / float64(repetitions),
		MeanService:  area / float64(period),
		WorstService: worst,
	}
}
