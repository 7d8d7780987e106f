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

// follow plays a policy out. Titles start in the order in which they fall due,
// each at the first grid tick at which a channel is free for its whole length;
// a title whose next pin comes no later waits for the pin instead. The pins
// must fit the steps. New streams are appended to plan, unless that is nil.
//
// It takes O(bookings + streams × (log titles + vacancies within one duration + streams
// that run at once)), whatever the idle time, and heeds the context only if the last two
// are many. No wait passes 1.5 horizons, so the cost cannot overflow.
func (r policy) follow(ctx context.Context, d *demand, steps []vacancy, plan Plan) baseline {
	result := baseline{policy: r, streams: len(d.Pinned), plan: plan}
	waiting, pins := slices.Clone(d.bookingsOf), slices.Clone(d.pinsOf)
	channels := occupancy{vacancies: steps, grid: d.Grid}
	// turns holds the titles that somebody waits for, by when they fall due.
	var turns minheap.Items
	for title, queue := range waiting {
		if len(queue) > 0 {
			turns.Push(minheap.Item{Key: r.due(title, queue[0].At), ID: int32(title)})
		}
	}
	for now := int64(math.MinInt64); len(turns) > 0; {
		if channels.overdue(ctx) {
			return baseline{policy: r, stopped: true}
		}
		turn := turns.Pop()
		title, queue := int(turn.ID), waiting[turn.ID]
		for len(pins[title]) > 0 && pins[title][0] < queue[0].At {
			pins[title] = pins[title][1:]
		}
		start := int64(math.MaxInt64)
		if len(pins[title]) > 0 {
			start = pins[title][0]
		}
		if fit := channels.firstFit(max(turn.Key, now), d.Durations[title], start); fit < start {
			start, now = fit, fit
			channels.place(start, d.Durations[title])
			result.streams++
			if plan != nil {
				result.plan = append(result.plan, Stream{Title: title, Start: start})
			}
		}

		cost, served := int64(0), 0
		for ; served < len(queue) && queue[served].At <= start; served++ {
			wait := start - queue[served].At
			cost += queue[served].Weight * wait
			if wait > queue[served].MaxWait {
				result.broken = RuleMaxWait
			}
		}
		result.cost += cost
		if waiting[title] = queue[served:]; served < len(queue) {
			turns.Push(minheap.Item{Key: r.due(title, queue[served].At), ID: int32(title)})
		}
	}
	result.cost += d.StreamCost * int64(result.streams)
	if int64(result.streams) > d.MaxStreams {
		result.broken = RuleMaxStreams
	}
	return result
}

// tryOut follows a policy for its cost. It keeps the plan too where following it again
// could be slow, as there may be no time left then.
func (r policy) tryOut(ctx context.Context, d *demand, steps []vacancy) baseline {
	var plan Plan
	if len(steps) > 1 || len(d.Durations) > 1 {
		plan = d.pinnedPlan(0)
	}
	return r.follow(ctx, d, steps, plan)
}

// valid reports whether the policy has a plan that keeps every rule.
func (b baseline) valid() bool { return b.broken == "" && !b.stopped }

// finding returns the policy's plan, which most solves never need. It leaves the bound at zero.
func (b baseline) finding(ctx context.Context, d *demand, steps []vacancy) finding {
	switch {
	case b.broken != "":
		return finding{stop: engine.ByCompletion, detail: fmt.Sprintf(
			"%s follows a fixed rule, and its plan breaks %s; use algorithm auto, which finds a plan or the conflict, or relax %[2]s",
			b.name, b.broken)}
	case b.stopped:
		return finding{stop: engine.Interrupted(ctx)}
	case b.plan == nil:
		b = b.follow(context.WithoutCancel(ctx), d, steps, d.pinnedPlan(b.streams-len(d.Pinned)))
	}
	return finding{streams: b.plan, found: true, stop: engine.ByCompletion}
}
