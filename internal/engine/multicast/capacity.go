package multicast

import (
	"context"
	"time"

	"github.com/schedd/schedd/internal/engine"
)

// Question asks what From to To channels achieve, and how few meet two targets.
type Question struct {
	From, To int
	// MaxWait is the longest wait to allow, and TotalWait the most Σ weight × wait.
	// Either is engine.NoLimit if it is no target.
	MaxWait   int64
	TotalWait float64
}

// Capacity solves a problem for each count of channels in a question, and passes
// the results to point in order. If the question has a target, it also returns the
// fewest channels that meet it; Options.Progress hears of a count that works as the
// objective, and of one that is needed as the bound. The solves share the time until
// ctx's deadline.
//
// A count keeps the channels up to that number, so one that lacks a channel which the problem
// names is infeasible. Further channels carry only the titles that may go anywhere. A target is
// for every booking: none may be declined to meet it. The hint is not used.
func Capacity(ctx context.Context, p *Problem, o engine.Options, q Question, point func(channels int, r Result)) (*Fewest, error) {
	const (
		// The target is the question that was asked, so the curve is sure of one part in four.
		curveParts = 4
		// Giving more channels than this to the outages would take longer than most solves.
		mostNamedInCapacity = 1 << 12
	)
	problem := *p
	problem.VerdictOnly, problem.Hint = true, nil
	problem.countsOutages = p.HighestNamedChannel() == 0 && p.Turnaround == 0 && p.outageChannels() > mostNamedInCapacity
	if q.MaxWait == engine.NoLimit && q.TotalWait == engine.NoLimit {
		return nil, solveCurve(ctx, problem, o, q, point)
	}
	search := newFewestSearch(problem, o, q)
	first, release := context.WithTimeout(ctx, timeLeft(ctx)-timeLeft(ctx)/curveParts)
	defer release()
	if err := search.begin(first); err != nil {
		return nil, err
	}
	if err := search.narrow(first); err != nil {
		return nil, err
	}
	if err := solveCurve(ctx, problem, o, q, point); err != nil {
		return nil, err
	}
	if err := search.narrow(ctx); err != nil {
		return nil, err
	}
	search.nameOutages()
	return &search.Fewest, nil
}

func solveCurve(ctx context.Context, p Problem, o engine.Options, q Question, point func(channels int, r Result)) (err error) {
	o.Progress = nil
	var best Result
	first := max(q.From, p.HighestNamedChannel())
	for channels := q.From; channels <= q.To; channels++ {
		if channels < first {
			point(channels, Result{Outcome: engine.Outcome{Status: engine.Infeasible, StoppedBy: engine.ByProof}})
			continue
		}
		// Once nothing is left to gain, or no time, more channels keep the plan of fewer.
		r := Result{Outcome: engine.Outcome{Status: engine.Unknown}}
		if !best.Status.HasPlan() && (ctx.Err() == nil || channels == first) || best.Objective > 0 && ctx.Err() == nil {
			if r, err = solveOn(ctx, q.To-channels+1, p, channels, o); err != nil {
				return err
			}
		}
		if best.Status.HasPlan() && (!r.Status.HasPlan() || best.Objective < r.Objective) {
			r.Plan, r.Evaluation, r.Objective, r.Status = best.Plan, best.Evaluation, best.Objective, engine.Feasible
			if r.Objective == r.Bound {
				r.Status = engine.Optimal
			}
		}
		best = Result{}
		if p.monotoneFrom(channels) {
			best = r
		}
		point(channels, r)
	}
	return nil
}

// solveOn solves for a count of channels, in one of so many equal parts of the time left.
func solveOn(ctx context.Context, parts int, p Problem, channels int, o engine.Options) (Result, error) {
	ctx, release := context.WithTimeout(ctx, timeLeft(ctx)/time.Duration(parts))
	defer release()
	p.Channels = channels
	return Solve(ctx, &p, o)
}
