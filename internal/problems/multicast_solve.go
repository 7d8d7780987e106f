package problems

import (
	"context"
	"fmt"

	"github.com/schedd/schedd/internal/engine"
	"github.com/schedd/schedd/internal/engine/multicast"
)

func (m *multicastModel) solve(ctx context.Context, options engine.Options) (solution, error) {
	result, err := multicast.Solve(ctx, &m.problem, options)
	found := solution{Outcome: m.outcome(result), report: m.report(result.Plan, result.Evaluation), unit: m.times.unitName()}
	if result.Conflict != nil {
		found.conflict = m.explain(result.Conflict)
	}
	return found, err
}

func (m *multicastModel) evaluate() (float64, []Violation, report) {
	evaluation := multicast.Evaluate(&m.problem, m.plan)
	violations := wordAll(m.wrongEnds, func(i int) Violation {
		end, s := m.streams.Row(i).Value("end"), m.plan[i]
		return Violation{Rule: "end", Pointer: end.Pointer(),
			Detail: fmt.Sprintf("%s ends at %s, not %s", m.streamText(s), m.times.timeText(m.end(s)), end)}
	})
	violations = append(violations, wordAll(evaluation.Violations, func(v multicast.Violation) Violation {
		pointer, detail := m.describe(v, evaluation)
		return Violation{Rule: string(v.Rule), Pointer: pointer, Detail: detail}
	})...)
	return m.objective(m.plan, evaluation), violations, m.report(m.plan, evaluation)
}

// outcome returns a result's outcome under the user's weights.
func (m *multicastModel) outcome(r multicast.Result) engine.Outcome {
	if m.weights.rounded {
		rescore(&r.Outcome, m.objective(r.Plan, r.Evaluation))
	}
	return r.Outcome
}

// objective returns an evaluated plan's objective under the user's weights.
func (m *multicastModel) objective(plan multicast.Plan, e multicast.Evaluation) float64 {
	if !m.weights.rounded {
		return e.Objective
	}
	total := m.streamCost * float64(len(plan))
	for i, stream := range e.ServedBy {
		if stream != multicast.Unserved {
			total += m.weights.exact(i) * float64(plan[stream].Start-m.problem.Bookings[i].At)
		}
	}
	return total
}

func (m *multicastModel) end(s multicast.Stream) int64 { return s.Start + m.problem.Durations[s.Title] }
