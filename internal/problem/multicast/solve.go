package multicast

import (
	"context"
	"slices"

	"github.com/schedd/schedd/internal/engine"
	solver "github.com/schedd/schedd/internal/engine/multicast"
	"github.com/schedd/schedd/internal/export"
	"github.com/schedd/schedd/internal/problem"
)

func (m *model) Validate(algorithm string) error { return solver.Validate(&m.problem, algorithm) }

func (m *model) Search(ctx context.Context, options engine.Options) (problem.Solution, error) {
	result, err := solver.Solve(ctx, &m.problem, options)
	timetable := m.report(result.Plan, result.Evaluation)
	timetable.hint = m.reportHint(result)
	found := problem.Solution{Outcome: m.outcome(result), Report: timetable}
	m.warnOfUnnamedOutages(result.Evaluation)
	if result.Conflict != nil {
		found.Conflict = m.explain(result.Conflict)
	}
	m.checkGridAtStreams(result.Plan)
	return found, err
}

func (m *model) Score() (float64, []problem.Violation, problem.Report) {
	evaluation := solver.Evaluate(&m.problem, m.plan)
	m.warnOfUnnamedOutages(evaluation)
	violations := append(problem.WordAll(m.written.wrongEnds, m.describeEnd), problem.WordAll(evaluation.Violations, m.describe)...)
	return m.objective(m.plan, evaluation), violations, m.report(m.plan, evaluation)
}

// warnOfUnnamedOutages says so if an outage has neither channels nor a violation to explain that.
func (m *model) warnOfUnnamedOutages(e solver.Evaluation) {
	unnamed := slices.ContainsFunc(e.OutageChannels, func(channels []int) bool { return channels == nil })
	explained := slices.ContainsFunc(e.Violations, func(v solver.Violation) bool {
		return v.Rule == solver.RuleOutage || v.Rule == solver.RuleOutageChannels
	})
	if unnamed && !explained {
		m.Warn("The outages are too many, or overlap too much, to name the channels of each. For those without channels, " +
			"only the count of working channels is sure to hold; merge outages that overlap, or split the request.")
	}
}

func (m *model) UserUnits(objective float64) float64 {
	return objective * float64(m.times.Tick) / (float64(m.times.StepsPerUnit()) * m.weights.Scale)
}

func (m *model) Formats() []export.Format {
	formats := append(m.Defaults.Formats(), export.CSVBookings, export.CSVBookingsExcel)
	if !m.times.Numbers {
		formats = append(formats, export.ICS, export.XMLTV)
	}
	return formats
}

func (m *model) Unit() string { return m.times.UnitName() }

// outcome returns a result's outcome under the user's weights.
func (m *model) outcome(r solver.Result) engine.Outcome {
	if m.weights.Rounded {
		problem.Rescore(&r.Outcome, m.objective(r.Plan, r.Evaluation))
	}
	return r.Outcome
}

// objective returns an evaluated plan's objective under the user's weights.
func (m *model) objective(plan solver.Plan, e solver.Evaluation) float64 {
	if !m.weights.Rounded {
		return e.Objective
	}
	total := m.streamCost * float64(len(plan))
	for i, stream := range e.ServedBy {
		if stream != solver.Unserved {
			total += m.weights.Exact(i) * float64(plan[stream].Start-m.problem.Bookings[i].At)
		}
	}
	for _, d := range e.Declined {
		total += m.weights.Exact(d.Booking) * float64(m.problem.Bookings[d.Booking].DeclineCost)
	}
	return total
}

func (m *model) end(s solver.Stream) int64 { return s.Start + m.problem.Durations[s.Title] }
