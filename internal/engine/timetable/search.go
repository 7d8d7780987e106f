package timetable

import (
	"context"
	"errors"
	"slices"

	"github.com/schedd/schedd/internal/engine"
	"github.com/schedd/schedd/internal/engine/pacing"
)

// Options tell a search what its caller knows and wants.
type Options struct {
	engine.Options
	// FixedCost is a cost that every plan has. It is part of every cost and bound that
	// a search takes, reports or returns.
	FixedCost int64
	// IncumbentCost is that of a plan that the caller holds, or engine.NoLimit.
	IncumbentCost int64
	// Hint holds streams, in order of start, that keep every rule together, though they need
	// not serve every group. Each starts before its queue's pin. The search starts from them. It
	// gives one up only for a gain that is worth the change, or for a plan that is proved optimal.
	Hint []Stream
	// KeepsChannels says that the hint's streams should stay on their channels too, which makes
	// each move dearer.
	KeepsChannels bool
}

// Answer is what a search established.
type Answer struct {
	// Streams are in order of start, and mean something only if Found.
	Streams []Stream
	Found   bool
	// Bound is proved, unless the problem is Infeasible.
	Bound int64
	// Infeasible is proved, and by the groups that arrive within Blamed alone.
	Infeasible bool
	Blamed     Span
	// TooLarge says that some of the problem did not fit in memory, and was not searched.
	TooLarge bool
	Stop     engine.Stop
	// Work is what the search took, in units of a few nanoseconds.
	Work int64
}

// A part's turn is its share of longestTurn, but no less than shortestTurn, nor than
// turnPerGroup for each of its groups.
const longestTurn, shortestTurn, turnPerGroup = 4e6, 1e4, 300

// Search solves a problem until it has a proof, meets Options.GapLimit, stalls, or
// the context ends. The problem's independent parts take turns, on idle cores if
// there are any. Turns are measured in work, so the answer does not depend on the
// cores. The error wraps engine.ErrUnsound, if prices fail their check.
func Search(ctx context.Context, p *Problem, o Options) (Answer, error) {
	setUp := pacing.Until(ctx)
	parts, obvious := split(p, setUp)
	if setUp.Stopped() {
		return Answer{Bound: o.FixedCost, Stop: engine.Interrupted(ctx)}, nil
	}
	hints := shareOut(o.Hint, parts)
	all := make([]*runner, len(parts))
	for i := range parts {
		all[i] = newRunner(parts[i], hints[i], o)
	}
	defer func() {
		for _, r := range all {
			r.task.Abandon()
		}
	}()
	answer := takeTurns(ctx, slices.Clone(all), o)
	var faults []error
	for _, r := range all {
		r.task.Abandon()
		r.checkProof()
		faults = append(faults, r.fault)
	}
	if answer.Found {
		answer.Streams = gather(all, obvious)
	}
	return answer, errors.Join(faults...)
}

// takeTurns runs the open parts until the search must stop. Its answer has no streams.
func takeTurns(ctx context.Context, open []*runner, o Options) Answer {
	var (
		ended, sum tally
		heard      engine.Progress
	)
	for {
		groups, budget := 0, int64(longestTurn)
		for _, r := range open {
			groups += r.groups
		}
		if o.MaxWork > 0 {
			budget = min(budget, o.MaxWork-sum.work)
		}
		o.Each(len(open), func(i int) { open[i].turn(ctx, budget, groups) })
		open = slices.DeleteFunc(open, func(r *runner) bool {
			if r.task.Ended() {
				ended.add(r)
			}
			return r.task.Ended()
		})
		sum = ended
		for _, r := range open {
			sum.add(r)
		}
		if r := sum.infeasible; r != nil {
			return Answer{Infeasible: true, Blamed: r.blamed, Stop: engine.ByProof, Work: sum.work}
		}

		answer := Answer{Found: sum.planless == 0, Bound: o.FixedCost + sum.bound, TooLarge: sum.tooLarge, Work: sum.work}
		cost := o.IncumbentCost
		if answer.Found {
			cost = min(cost, o.FixedCost+sum.cost)
		}
		now := engine.Progress{Objective: float64(cost), Bound: float64(answer.Bound)}
		if cost != engine.NoLimit && now != heard {
			heard = now
			o.Report(now.Objective, now.Bound)
		}
		switch {
		case cost <= answer.Bound:
			answer.Stop = engine.ByProof
		case cost != engine.NoLimit && o.GapLimit > 0 && engine.Gap(now.Objective, now.Bound) <= o.GapLimit:
			answer.Stop = engine.ByGapLimit
		case ctx.Err() != nil:
			answer.Stop = engine.Interrupted(ctx)
		case len(open) == 0 || o.MaxWork > 0 && sum.work >= o.MaxWork:
			answer.Stop = engine.ByStall
		default:
			continue
		}
		return answer
	}
}

// runner runs the search of a part a turn at a time.
type runner struct {
	*partSearch
	task   *pacing.Task
	groups int
}

func newRunner(p part, hint []Stream, o Options) *runner {
	s := newPartSearch(p, &pacing.Meter{}, o.Options)
	s.covered = o.IncumbentCost != engine.NoLimit
	s.keepsChannels = o.KeepsChannels
	s.takeHint(hint)
	return &runner{partSearch: s, groups: p.groupCount(), task: pacing.NewTask(s.Meter, func() {
		s.run()
		s.checkProof()
	})}
}

// turn gives a part its share of some work, among open parts with so many groups in all.
func (r *runner) turn(ctx context.Context, work int64, groups int) {
	if ctx.Err() != nil {
		return
	}
	r.share = float64(r.groups) / float64(groups)
	r.task.Turn(ctx, max(int64(r.share*float64(work)), min(turnPerGroup*int64(r.groups), work), shortestTurn))
}

// tally sums the state of some parts.
type tally struct {
	cost, bound, work int64
	planless          int
	tooLarge          bool
	// infeasible is the smallest part that is.
	infeasible *runner
}

func (t *tally) add(r *runner) {
	t.cost += r.best.cost
	t.bound += r.bound
	t.work += r.Spent
	t.tooLarge = t.tooLarge || r.tooLarge
	if !r.found {
		t.planless++
	}
	if r.infeasible && (t.infeasible == nil || r.groups < t.infeasible.groups) {
		t.infeasible = r
	}
}

// gather adds the parts' streams to some others, and puts all in order.
func gather(parts []*runner, streams []Stream) []Stream {
	for _, r := range parts {
		for _, s := range r.best.streams {
			s.Queue = r.original[s.Queue]
			streams = append(streams, s)
		}
	}
	slices.SortFunc(streams, compareStreams)
	return streams
}
