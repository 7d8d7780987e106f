package multicast

import (
	"context"
	"slices"
	"time"

	"github.com/schedd/schedd/internal/engine"
)

// Question asks what From to To channels achieve, and how few meet two targets.
type Question struct {
	From, To int
	// MaxWait is the longest wait to allow, and TotalWait the most Σ weight × wait.
	// Either is NoLimit if it is no target.
	MaxWait   int64
	TotalWait float64
}

// Fewest is the smallest number of channels found to meet a question's targets.
type Fewest struct {
	// Channels is 0 if none was found; otherwise Result has the plan.
	Channels int
	Result   Result
	// AtLeast is proved to be needed. Proved says that nothing is left open.
	AtLeast int
	Proved  bool
}

// Capacity solves a problem for each count of channels in a question, and passes
// the results to point in order. If the question has a target, it also returns the
// fewest channels that meet it. The solves share the time until ctx's deadline.
func Capacity(ctx context.Context, p *Problem, o engine.Options, q Question, point func(channels int, r Result)) (fewest *Fewest, err error) {
	if q.MaxWait != NoLimit || q.TotalWait != NoLimit {
		half, release := share(ctx, 2)
		defer release()
		if fewest, err = fewestChannels(half, *p, o, q); err != nil {
			return nil, err
		}
	}
	var best Result
	for channels := q.From; channels <= q.To; channels++ {
		// Once nothing is left to gain, or no time, more channels keep the plan of fewer.
		r := Result{Outcome: engine.Outcome{Status: engine.Unknown}}
		if !best.Status.HasPlan() && (ctx.Err() == nil || channels == q.From) || best.Objective > 0 && ctx.Err() == nil {
			if r, err = solveOn(ctx, q.To-channels+1, *p, channels, o); err != nil {
				return nil, err
			}
		}
		if best.Status.HasPlan() && (!r.Status.HasPlan() || best.Objective < r.Objective) {
			r.Plan, r.Evaluation, r.Objective, r.Status = best.Plan, best.Evaluation, best.Objective, engine.Feasible
			if r.Objective == r.Bound {
				r.Status = engine.Optimal
			}
		}
		best = r
		point(channels, r)
	}
	return fewest, nil
}

// share returns a context with one of so many equal parts of the time that is left.
func share(ctx context.Context, parts int) (context.Context, context.CancelFunc) {
	deadline, limited := ctx.Deadline()
	if !limited {
		return context.WithCancel(ctx)
	}
	return context.WithTimeout(ctx, time.Until(deadline)/time.Duration(parts))
}

func solveOn(ctx context.Context, parts int, p Problem, channels int, o engine.Options) (Result, error) {
	ctx, release := share(ctx, parts)
	defer release()
	p.Channels = channels
	return Solve(ctx, &p, o)
}

// fewestChannels doubles the channels until FirstCome meets the targets, which takes
// no search, and then bisects. Another channel never hurts, so a proof for one count
// holds for all below it.
func fewestChannels(ctx context.Context, p Problem, o engine.Options, q Question) (*Fewest, error) {
	p.StreamCost, p.Bookings = 0, slices.Clone(p.Bookings)
	for i := range p.Bookings {
		p.Bookings[i].MaxWait = min(p.Bookings[i].MaxWait, q.MaxWait)
	}
	// With a channel for every stream and every outage, more are of no use.
	plenty := max(len(p.Bookings)+len(p.Pinned), 1)
	for _, outage := range p.Outages {
		plenty += outage.Channels
	}

	f := &Fewest{AtLeast: 1}
	meets := func(channels int, o engine.Options) (bool, error) {
		r, err := probe(ctx, p, channels, o, q.TotalWait)
		if r.Status.HasPlan() && r.Objective <= q.TotalWait {
			f.Channels, f.Result = channels, r
		} else if r.Status == engine.Infeasible || r.Status.HasPlan() && r.Bound > q.TotalWait {
			f.AtLeast = max(f.AtLeast, channels+1)
		}
		return f.Channels == channels, err
	}
	for channels := 0; channels < plenty && f.Channels == 0; {
		channels = min(max(2*channels, 1), plenty)
		if _, err := meets(channels, engine.Options{Algorithm: FirstCome}); err != nil {
			return nil, err
		}
	}
	for missed := f.AtLeast - 1; missed < plenty && missed+1 != f.Channels && ctx.Err() == nil; {
		channels := plenty
		if f.Channels > 0 {
			channels = (missed + f.Channels) / 2
		}
		met, err := meets(channels, o)
		if err != nil {
			return nil, err
		}
		if !met {
			missed = channels
		}
	}
	f.Proved = f.AtLeast == f.Channels || f.AtLeast > plenty
	return f, nil
}

// probe solves only until it is clear on which side of a target the optimum lies.
func probe(ctx context.Context, p Problem, channels int, o engine.Options, target float64) (Result, error) {
	const likelyHardProbes = 3
	ctx, settle := context.WithCancel(ctx)
	defer settle()
	o.Progress = func(found engine.Progress) {
		if found.Objective <= target || found.Bound > target {
			settle()
		}
	}
	return solveOn(ctx, likelyHardProbes, p, channels, o)
}
