package pull

import (
	"context"

	"github.com/schedd/schedd/internal/engine"
)

const (
	// A round is idle if it leaves more than idleShare of the gap. A search stalls after
	// idleRounds of those in a row, but not before leastQuanta, about a second's work.
	idleShare   = 0.9
	idleRounds  = 2
	leastQuanta = 250
)

// runAuto first gives each part the best of the rules. Then rounds of
// twice the effort each go over the parts that are still open.
func (s *solve) runAuto(ctx context.Context, round job) engine.Stop {
	s.reports = true
	s.options.Report(s.objective(s.cost).float(), s.objective(s.bound).float())
	if !s.runRound(ctx, 0, s.matters, (*part).tryRules, always) {
		return engine.Interrupted(ctx)
	}
	wide := func() bool { return s.bound.less(s.cost) && (s.options.GapLimit == 0 || s.gap() > s.options.GapLimit) }
	patience := leastQuanta
	if s.problem.Goal.worstCase() {
		// Its gap closes in a few large steps, with idle rounds between them.
		patience *= 2
	}
	for n, idle := 0, 0; wide(); n++ {
		if ctx.Err() != nil {
			return engine.Interrupted(ctx)
		}
		if idle >= idleRounds && s.quanta >= patience {
			return engine.ByStall
		}
		before := s.gap()
		s.runRound(ctx, n, s.matters, round, wide)
		idle++
		if s.gap() < idleShare*before {
			idle = 0
		}
	}
	return engine.ByGapLimit
}

func (p *part) tryRules(e effort) {
	for _, rule := range rules {
		if rule != FIFO && checkApplies(rule, p.goal) == nil && p.open() {
			p.offer(p.followRule(rule, nil, e.Meter))
		}
	}
}
