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
	goOn := func(work int) bool { return meter.Spend(int64(work)) }
	e := Evaluation{Items: make([]ItemStats, len(p.Items))}
	if len(plan.Channels) > p.Channels {
		e.broke(RuleChannels, 0)
	}
	if plan.Period > p.MaxPeriod {
		e.broke(RuleMaxPeriod, 0)
	}
	airings, ends := e.airingsByItem(plan, goOn)

	var demand float64
	for _, item := range p.Items {
		demand += item.Popularity
	}
	from := 0
	for i, item := range p.Items {
		if !goOn(1 + ends[i] - from) {
			return Evaluation{}, false
		}
		own := airings[from:ends[i]]
		from = ends[i]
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

// airingsByItem checks RuleFill and groups the runs: those of item i end at ends[i].
// Once goOn is false, the result means nothing.
func (e *Evaluation) airingsByItem(plan Plan, goOn func(work int) bool) (airings []airing, ends []int) {
	walk := func(runs []Run, visit func(item int, a airing)) (filled bool) {
		var at int64
		for _, r := range runs {
			if at >= plan.Period || !goOn(1) {
				return false
			}
			if r.Item != Idle {
				visit(r.Item, airing{start: at, slots: min(r.Slots, plan.Period-at), firstPacket: r.FirstPacket})
			}
			at += r.Slots
		}
		return at == plan.Period
	}
	ends = make([]int, len(e.Items))
	for channel, runs := range plan.Channels {
		if !walk(runs, func(item int, _ airing) { ends[item]++ }) {
			e.broke(RuleFill, channel)
		}
	}
	total := 0
	for i, count := range ends {
		ends[i], total = total, total+count
	}
	airings = make([]airing, total)
	for _, runs := range plan.Channels {
		walk(runs, func(item int, a airing) {
			airings[ends[item]] = a
			ends[item]++
		})
	}
	return airings, ends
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
