package main

import (
	"context"
	"fmt"
	"time"

	"github.com/schedd/schedd/bench/internal/usage"
	"github.com/schedd/schedd/internal/engine"
	"github.com/schedd/schedd/internal/engine/multicast"
)

// sample is a solver's state at a moment. Objective is nil before the first plan,
// and Bound before the first bound.
type sample struct {
	Seconds   float64
	Objective *float64
	Bound     *float64
}

// trace lists a solver's samples in order of time.
type trace []sample

// at returns the state after so many seconds.
func (t trace) at(seconds float64) (state sample) {
	for _, s := range t {
		if s.Seconds <= seconds {
			state = s
		}
	}
	return state
}

// reaches returns the seconds after which there was a plan with at most this gap.
func (t trace) reaches(gap float64) (seconds float64, reached bool) {
	for _, s := range t {
		if s.Objective != nil && s.gap(0) <= gap {
			return s.Seconds, true
		}
	}
	return 0, false
}

// gap is that of a sample with a plan, once an offset is added to objective and bound.
func (s sample) gap(offset float64) float64 {
	bound := 0.0
	if s.Bound != nil {
		bound = max(*s.Bound, 0)
	}
	return engine.Gap(*s.Objective+offset, bound+offset)
}

func (s sample) format(offset float64) string {
	if s.Objective == nil {
		return "no plan"
	}
	return fmt.Sprintf("%.0f (%.2f%%)", *s.Objective+offset, 100*s.gap(offset))
}

// measurement is one solve, from the raw bookings to the checked plan.
type measurement struct {
	multicast.Result
	usage.Cost
	trace trace
}

func measure(ctx context.Context, p *multicast.Problem, o engine.Options) (m measurement, err error) {
	m.Cost = usage.Measure(func() {
		ctx, cancel := context.WithTimeout(ctx, o.TimeLimit)
		defer cancel()
		began := time.Now()
		o.Progress = func(now engine.Progress) {
			m.trace = append(m.trace, sample{Seconds: time.Since(began).Seconds(), Objective: &now.Objective, Bound: &now.Bound})
		}
		m.Result, err = multicast.Solve(ctx, p, o)
	})
	if err == nil && !m.Status.HasPlan() {
		err = fmt.Errorf("the status is %s", m.Status)
	}
	return m, err
}
