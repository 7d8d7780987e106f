package pull

import (
	"context"
	"fmt"

	"github.com/schedd/schedd/internal/engine"
)

// runNamed runs an algorithm other than engine.Auto, and says in r what ran.
func (s *solve) runNamed(ctx context.Context, r *Result) {
	r.Algorithm, r.StoppedBy = s.options.Name(), engine.ByCompletion
	do := func(p *part, e effort) { p.adopt(p.followRule(r.Algorithm, nil, e.Meter)) }
	wanted := func(p *part) bool { return !p.uncontended && r.Algorithm != FIFO }
	switch r.Algorithm {
	case LPRounding:
		do, wanted = (*part).roundLP, (*part).open
	case TwoSpeed:
		do = (*part).roundTwoSpeed
	}
	finished := s.runRound(ctx, 0, wanted, do, always)

	if r.Algorithm == TwoSpeed {
		for i := range s.parts {
			p := &s.parts[i]
			p.block = p.doubled()
			p.bound = p.quickBound()
		}
		s.tally()
		r.Channels *= 2
		r.Detail = fmt.Sprintf("the plan uses up to %d channels, twice the %d that were given; its bound and status refer to plans on %[1]d channels",
			r.Channels, s.problem.Channels)
	}
	if finished {
		s.boundBriefly(ctx)
		return
	}
	r.StoppedBy = engine.Interrupted(ctx)
	if r.Detail != "" {
		r.Detail += "; "
	}
	r.Detail += fmt.Sprintf("%s was stopped early, so some or all of the plan may be that of %s", r.Algorithm, FIFO)
}

// boundBriefly spends some tens of milliseconds on a better bound for a finished plan.
func (s *solve) boundBriefly(ctx context.Context) {
	const rounds, quanta = 3, 16
	end := s.quanta + quanta
	proceed := func() bool { return s.quanta < end && ctx.Err() == nil }
	for round := 0; round < rounds && proceed(); round++ {
		s.runRound(ctx, round, s.matters, func(p *part, e effort) {
			switch {
			case !p.goal.worstCase():
				p.raisePrices(newPaths(p.block, e.Meter), e, nil)
			case e.round == 0:
				p.refuteByHall(e)
			default:
				p.refuteTargets(p.block, e)
			}
		}, proceed)
	}
}
