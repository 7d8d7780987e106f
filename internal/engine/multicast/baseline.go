package multicast

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/schedd/schedd/internal/engine"
	"github.com/schedd/schedd/internal/engine/minheap"
)

// policy is a way to schedule without a solver.
type policy struct {
	name string
	// due says when a title should next start, given the time of the oldest
	// booking that waits for it. It is never earlier than demand.firstStart.
	due func(title int, oldest int64) int64
}

// baseline is what a policy costs on one problem.
type baseline struct {
	policy
	cost    int64
	streams int
	// broken is a limit that the policy does not keep, or empty.
	broken Rule
	// stopped says that the context ended before the policy did.
	stopped bool
	// plan holds the pins and the new streams, if they were kept.
	plan Plan
}

// follow plays a policy out. Titles start in the order in which they fall due, each at the first
// tick at which it keeps every rule; a title whose next pin comes no later waits for the pin
// instead. A title that only its rights hold back lets the others pass. Whoever may be declined
// is, if their turn comes too late. New streams are appended to plan, unless that is nil.
//
// Without rights it takes O(bookings + streams × (log titles + vacancies within one duration +
// streams that run at once)), whatever the idle time, and heeds the context only if the last two
// are many. No wait passes 1.5 horizons, so the cost cannot overflow.
func (r policy) follow(ctx context.Context, d *demand, l *layout, plan Plan) baseline {
	run := policyRun{
		baseline: baseline{policy: r, streams: len(d.Pinned), plan: plan}, lineup: newLineup(d, l),
		waiting: slices.Clone(d.bookingsOf), pins: slices.Clone(d.pinsOf), now: math.MinInt64,
	}
	for title := range run.waiting {
		run.enqueue(title)
	}
	for len(run.turns) > 0 {
		if run.overdue(ctx) {
			return baseline{policy: r, stopped: true}
		}
		turn := run.turns.Pop()
		run.takeTurn(int(turn.ID), turn.Key)
	}
	run.cost += d.StreamCost * int64(run.streams)
	if int64(run.streams) > d.MaxStreams {
		run.broken = RuleMaxStreams
	}
	return run.baseline
}

// policyRun is the state of follow.
type policyRun struct {
	baseline
	lineup
	// waiting and pins give what is still to come of each title.
	waiting [][]Booking
	pins    [][]int64
	// turns holds the titles that somebody waits for, by when they fall due.
	turns minheap.Items
	// now is the start of the last new stream.
	now int64
}

// enqueue gives a title another turn, if somebody waits for it.
func (r *policyRun) enqueue(title int) {
	if queue := r.waiting[title]; len(queue) > 0 {
		r.turns.Push(minheap.Item{Key: r.due(title, queue[0].At), ID: int32(title)})
	}
}

func (r *policyRun) takeTurn(title int, due int64) {
	oldest := &r.waiting[title][0]
	for len(r.pins[title]) > 0 && r.pins[title][0] < oldest.At {
		r.pins[title] = r.pins[title][1:]
	}
	pin := int64(engine.NoLimit)
	if len(r.pins[title]) > 0 {
		pin = r.pins[title][0]
	}
	from := max(due, r.now)
	start, class := r.firstFit(title, from, pin)
	if oldest.optional() && int64(r.streams) >= r.MaxStreams {
		start = pin
	}
	switch {
	case oldest.optional() && !oldest.servedAt(start):
		r.decline(title, start)
	case start == pin:
		r.depart(title, pin)
	case (r.Rights != nil || len(r.classes) > 1) && start > r.firstVacant(title, from):
		*r.excess += requeueExcess
		r.turns.Push(minheap.Item{Key: start, ID: int32(title)})
		return
	default:
		r.now = start
		r.place(title, class, start)
		r.streams++
		if r.plan != nil {
			r.plan = append(r.plan, Stream{Title: title, Start: start, Channel: class})
		}
		r.depart(title, start)
	}
	r.enqueue(title)
}

// requeueExcess is what a wasted turn adds to lineup.excess.
const requeueExcess = 16

// decline turns away the oldest bookings of a title, for as long as a start is too late for them
// and they may be declined.
func (r *policyRun) decline(title int, start int64) {
	queue := r.waiting[title]
	for ; len(queue) > 0 && queue[0].optional() && !queue[0].servedAt(start); queue = queue[1:] {
		r.cost += queue[0].Weight * queue[0].DeclineCost
	}
	r.waiting[title] = queue
}

// depart settles the bookings of a title that have arrived by a start, which may be
// engine.NoLimit for none.
func (r *policyRun) depart(title int, start int64) {
	queue, cost := r.waiting[title], int64(0)
	for ; len(queue) > 0 && queue[0].At <= start; queue = queue[1:] {
		switch b := &queue[0]; {
		case b.servedAt(start):
			cost += b.Weight * (start - b.At)
		case b.optional():
			cost += b.Weight * b.DeclineCost
		case start == engine.NoLimit:
			r.broken = RuleWindow
		default:
			r.broken = RuleMaxWait
		}
	}
	r.waiting[title] = queue
	r.cost += cost
}

// tryOut follows a policy for its cost. It keeps the plan too where following it again
// could be slow, as there may be no time left then.
func (r policy) tryOut(ctx context.Context, d *demand, l *layout) baseline {
	var plan Plan
	if len(l.classes) > 1 || len(l.classes[0].vacancies) > 1 || len(d.Durations) > 1 || d.anyOptional {
		plan = d.pinnedPlan(0)
	}
	b := r.follow(ctx, d, l, plan)
	if d.anyOptional && b.valid() {
		// A later stream may serve after all somebody who was turned away.
		b.plan = d.tidy(b.plan)
		b.cost, _ = d.costOf(b.plan)
	}
	return b
}

// valid reports whether the policy has a plan that keeps every rule.
func (b baseline) valid() bool { return b.broken == "" && !b.stopped }

// finding returns the policy's plan, which most solves never need. It leaves the bound at zero.
func (b baseline) finding(ctx context.Context, d *demand, l *layout) finding {
	switch {
	case b.broken == RuleWindow:
		return finding{stop: engine.ByCompletion, detail: fmt.Sprintf(
			"%s follows a fixed rule, and its plan misses the last of a title's windows; use algorithm auto, which finds a plan "+
				"or the conflict, or set decline_cost", b.name)}
	case b.broken != "":
		return finding{stop: engine.ByCompletion, detail: fmt.Sprintf(
			"%s follows a fixed rule, and its plan breaks %s; use algorithm auto, which finds a plan or the conflict, or relax %[2]s",
			b.name, b.broken)}
	case b.stopped:
		return finding{stop: engine.Interrupted(ctx)}
	case b.plan == nil:
		b = b.follow(context.WithoutCancel(ctx), d, l, d.pinnedPlan(b.streams-len(d.Pinned)))
	}
	return finding{streams: slices.Clone(b.plan), layout: l, found: true, stop: engine.ByCompletion}
}
