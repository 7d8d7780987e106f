package timetable

import (
	"cmp"
	"context"
	"slices"

	"github.com/schedd/schedd/internal/engine"
	"github.com/schedd/schedd/internal/engine/pacing"
)

// Brief tells a search what its caller knows and wants.
type Brief struct {
	// Base is a cost that every plan has. It is part of every cost and bound that
	// a search takes, reports or returns.
	Base int64
	// Known is the cost of a plan that the caller holds, or Never.
	Known int64
	// MaxWork, unless 0, stalls the search after about that much work.
	MaxWork int64
}

// Answer is what a search established.
type Answer struct {
	// Streams are in order of start, and mean something only if Found.
	Streams []Stream
	Found   bool
	// Bound is proved, unless the problem is Infeasible.
	Bound int64
	// Infeasible is proved, and by the groups from tick From to tick To alone.
	Infeasible bool
	From, To   int64
	// TooLarge says that some of the problem did not fit in memory, and was not searched.
	TooLarge bool
	Stop     engine.Stop
	// Work is what the search took, in units of a few nanoseconds.
	Work int64
}

// longestTurn is the most work that a part does in one turn.
const longestTurn = 4e6

// Search solves a problem until it has a proof, meets Options.GapLimit, stalls, or
// the context ends. The problem's independent parts take turns, on idle cores if
// there are any. Turns are measured in work, so the answer does not depend on the
// cores.
func Search(ctx context.Context, p *Problem, brief Brief, o engine.Options) Answer {
	setUp := pacing.NewMeter(ctx, pacing.Unlimited)
	parts, obvious := split(p, setUp)
	if setUp.Stopped() {
		return Answer{Bound: brief.Base, Stop: engine.Interrupted(ctx)}
	}
	all := make([]*runner, len(parts))
	for i := range parts {
		c := newCampaign(parts[i], &pacing.Meter{}, o)
		c.covered = brief.Known != Never
		all[i] = &runner{campaign: c, task: pacing.NewTask(c.Meter, c.run), size: parts[i].groups()}
	}
	open := slices.Clone(all)
	defer func() {
		for _, r := range open {
			r.task.Abandon()
		}
	}()

	var (
		ended tally
		heard engine.Progress
	)
	for {
		size := 0
		for _, r := range open {
			size += r.size
		}
		o.Each(len(open), func(i int) { open[i].turn(ctx, size) })
		open = slices.DeleteFunc(open, func(r *runner) bool {
			if r.task.Ended() {
				ended.add(r)
			}
			return r.task.Ended()
		})
		sum := ended
		for _, r := range open {
			sum.add(r)
		}

		answer := Answer{Found: sum.planless == 0, Bound: brief.Base + sum.bound, TooLarge: sum.tooLarge, Work: sum.work}
		if r := sum.infeasible; r != nil {
			return Answer{Infeasible: true, From: r.blamed.from, To: r.blamed.to, Stop: engine.ByProof, Work: sum.work}
		}
		cost := brief.Known
		if answer.Found {
			cost = min(cost, brief.Base+sum.cost)
		}
		now := engine.Progress{Objective: float64(cost), Bound: float64(answer.Bound)}
		if cost != Never && now != heard {
			heard = now
			o.Report(now.Objective, now.Bound)
		}
		switch {
		case cost <= answer.Bound:
			answer.Stop = engine.ByProof
		case cost != Never && o.GapLimit > 0 && engine.Gap(now.Objective, now.Bound) <= o.GapLimit:
			answer.Stop = engine.ByGapLimit
		case ctx.Err() != nil:
			answer.Stop = engine.Interrupted(ctx)
		case len(open) == 0 || brief.MaxWork > 0 && sum.work >= brief.MaxWork:
			answer.Stop = engine.ByStall
		default:
			continue
		}
		if answer.Found {
			answer.Streams = gather(all, obvious)
		}
		return answer
	}
}

// runner runs a campaign a turn at a time.
type runner struct {
	*campaign
	task *pacing.Task
	// size counts the groups.
	size int
}

// turn gives a part work in proportion to its groups, of which all open parts have total.
func (r *runner) turn(ctx context.Context, total int) {
	if ctx.Err() != nil {
		return
	}
	r.share = float64(r.size) / float64(total)
	r.task.Turn(ctx, min(max(int64(r.share*longestTurn), 300*int64(r.size), 1e4), longestTurn))
}

// tally sums the state of some parts.
type tally struct {
	cost, bound, work int64
	planless          int
	tooLarge          bool
	infeasible        *runner
}

func (t *tally) add(r *runner) {
	t.cost, t.bound, t.work, t.tooLarge = t.cost+r.cost, t.bound+r.bound, t.work+r.Spent, t.tooLarge || r.tooLarge
	if !r.found {
		t.planless++
	}
	if r.infeasible && (t.infeasible == nil || r.size < t.infeasible.size) {
		t.infeasible = r
	}
}

// gather adds the parts' streams to some others, and puts all in order.
func gather(parts []*runner, streams []Stream) []Stream {
	for _, r := range parts {
		for _, s := range r.streams {
			streams = append(streams, Stream{Queue: r.whole[s.Queue], Start: s.Start})
		}
	}
	slices.SortFunc(streams, func(a, b Stream) int { return cmp.Or(cmp.Compare(a.Start, b.Start), a.Queue-b.Queue) })
	return streams
}
