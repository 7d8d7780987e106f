package pull

import (
	"cmp"
	"context"
	"math"

	"github.com/schedd/schedd/internal/engine"
	solver "github.com/schedd/schedd/internal/engine/pull"
	"github.com/schedd/schedd/internal/export"
	"github.com/schedd/schedd/internal/input"
	"github.com/schedd/schedd/internal/problem"
)

// model is a compiled Request, with the plan to evaluate if it has one.
type model struct {
	problem.Defaults
	ids     input.Texts
	pages   []string
	given   problem.Weights
	weights problem.Weighting
	problem solver.Problem
	plan    solver.Plan
}

func compile(r *Request, plan solver.Plan) (*model, error) {
	c, rows := &r.Requests, len(r.Requests.At)
	switch {
	case r.Channels < 1:
		return nil, problem.Invalid("/channels", "must be at least 1, not %d", r.Channels)
	case len(c.Page) != rows || !problem.Fits(c.Deadline, rows) || !c.Weight.Valid(rows):
		return nil, problem.Invalid("/requests", "each column must have %d rows, and no weight may be negative", rows)
	}
	m := &model{ids: c.ID, pages: r.Pages, given: c.Weight, plan: plan}
	m.problem = solver.Problem{
		Goal: cmp.Or(r.Goal, solver.TotalResponse), Channels: r.Channels, Pages: len(r.Pages), Requests: make([]solver.Request, rows),
	}
	needsDeadlines := r.Goal.NeedsDeadlines()
	for i, at := range c.At {
		request := solver.Request{Page: int(c.Page[i]), At: at, Deadline: problem.Cell(c.Deadline, i, 0)}
		if request.Page < 0 || request.Page >= len(r.Pages) || needsDeadlines && request.Deadline <= at {
			return nil, problem.Invalid(problem.Row("requests", i), "must be for one of the pages, with a later deadline if the goal needs one")
		}
		m.problem.Requests[i] = request
	}
	return m, m.scaleWeights()
}

func (m *model) scaleWeights() error {
	p, weights := &m.problem, m.given
	most := problem.RoundingMargin * solver.MaxCost / max(weights.Total(len(p.Requests))*p.Horizon(), 1)
	if most < 1 {
		return problem.Invalid("/requests", "the numbers are out of range: total weight × busy slots must stay below 10^18; use smaller weights")
	}
	m.weights = problem.NewWeighting(weights, 1, most)
	round := math.Floor
	if p.Goal == solver.Throughput {
		round = math.Ceil // Its bound is from above.
	}
	for i := range p.Requests {
		p.Requests[i].Weight = problem.Whole(m.weights.Exact(i), round)
	}
	if m.weights.Rounded && m.weighted() {
		m.Warn(problem.RoundingWarning)
	}
	return nil
}

func (m *model) Validate(algorithm string) error { return solver.Validate(&m.problem, algorithm) }

func (m *model) Search(ctx context.Context, options engine.Options) (problem.Solution, error) {
	result, err := solver.Solve(ctx, &m.problem, options)
	report := m.report(result.Plan, result.Evaluation, result.Channels)
	if m.weights.Rounded {
		problem.Rescore(&result.Outcome, report.objective(result.Evaluation))
	}
	return problem.Solution{Outcome: result.Outcome, Report: report}, err
}

func (m *model) Score() (float64, []problem.Violation, problem.Report) {
	e := solver.Evaluate(&m.problem, m.plan)
	report := m.report(m.plan, e, m.problem.Channels)
	return report.objective(e), problem.WordAll(e.Violations, m.describe), report
}

func (m *model) UserUnits(objective float64) float64 {
	if m.weighted() {
		return objective / m.weights.Scale
	}
	return objective
}

// weighted reports whether weights count in the goal.
func (m *model) weighted() bool {
	return m.problem.Goal == solver.TotalResponse || m.problem.Goal == solver.Throughput
}

func (m *model) Formats() []export.Format {
	return append(m.Defaults.Formats(), export.CSVBookings, export.CSVBookingsExcel)
}
