package problems

import (
	"context"
	"fmt"
	"slices"

	"github.com/schedd/schedd/internal/engine"
	"github.com/schedd/schedd/internal/engine/multicast"
)

func (m *multicastModel) solve(ctx context.Context, options engine.Options) (solution, error) {
	result, err := multicast.Solve(ctx, &m.problem, options)
	found := solution{Outcome: m.outcome(result), report: m.report(result.Plan, result.Evaluation)}
	m.warnOfUnnamedOutages(result.Evaluation)
	if result.Conflict != nil {
		found.conflict = m.explain(result.Conflict)
	}
	m.checkGridAtStreams(result.Plan)
	return found, err
}

func (m *multicastModel) evaluate() (float64, []Violation, report) {
	evaluation := multicast.Evaluate(&m.problem, m.plan)
	m.warnOfUnnamedOutages(evaluation)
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

// warnOfUnnamedOutages says so if an outage has neither channels nor a violation to explain that.
func (m *multicastModel) warnOfUnnamedOutages(e multicast.Evaluation) {
	unnamed := slices.ContainsFunc(e.OutageChannels, func(channels []int) bool { return channels == nil })
	explained := slices.ContainsFunc(e.Violations, func(v multicast.Violation) bool {
		return v.Rule == multicast.RuleOutage || v.Rule == multicast.RuleOutageChannels
	})
	if unnamed && !explained {
		m.doc.Warn("The outages are too many, or overlap too much, to name the channels of each. For those without channels, " +
			"only the count of working channels is sure to hold; merge outages that overlap, or split the request.")
	}
}

func (m *multicastModel) unit() string { return m.times.unitName() }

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
