package carousel

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"github.com/schedd/schedd/internal/engine"
	solver "github.com/schedd/schedd/internal/engine/carousel"
	"github.com/schedd/schedd/internal/input"
	"github.com/schedd/schedd/internal/problem"
)

// model is a compiled Request, with the plan to evaluate if it has one.
type model struct {
	problem.Defaults
	ids     input.Texts
	problem solver.Problem
	plan    *solver.Plan
}

func compile(r *Request, plan *solver.Plan) (*model, error) {
	items, rows := &r.Items, len(r.Items.Popularity)
	switch {
	case r.Channels < 1:
		return nil, problem.Invalid("/channels", "must be at least 1, not %d", r.Channels)
	case !problem.Fits(items.Length, rows) || !problem.Fits(items.MaxService, rows) || !problem.Weights(items.Cost).Valid(rows):
		return nil, problem.Invalid("/items", "each column must have %d rows or none, and no cost may be negative", rows)
	case rows == 0 || slices.Min(items.Popularity) < 0 || slices.Max(items.Popularity) == 0 || items.Length != nil && slices.Min(items.Length) < 1:
		return nil, problem.Invalid("/items", "some popularity must be above 0 and none below, and every length at least 1")
	}
	m := &model{ids: items.ID, plan: plan}
	m.problem = solver.Problem{
		Channels: r.Channels, MaxPeriod: cmp.Or(r.MaxPeriod, engine.NoLimit), Items: make([]solver.Item, rows), RunBytes: m.runBytes,
	}
	for i, popularity := range items.Popularity {
		m.problem.Items[i] = solver.Item{
			Popularity: popularity, Cost: problem.Cell(items.Cost, i, 0), Length: problem.Cell(items.Length, i, 1),
			MaxService: cmp.Or(problem.Cell(items.MaxService, i, 0), engine.NoLimit),
		}
	}
	return m, nil
}

func (m *model) Validate(algorithm string) error { return solver.Validate(&m.problem, algorithm) }

func (m *model) Search(ctx context.Context, options engine.Options) (problem.Solution, error) {
	result, err := solver.Solve(ctx, &m.problem, options)
	found := problem.Solution{Outcome: result.Outcome, Report: &Carousel{m, result.Plan, result.Evaluation}}
	if result.Conflict != nil {
		found.Conflict = m.explain(result.Conflict)
	}
	if len(result.AtFault) > 0 {
		found.Detail = strings.TrimSuffix(found.Detail, ".") + ". At fault: " + problem.ListCauses(m.causes(result.AtFault)) + "."
	}
	return found, err
}

func (m *model) Score() (float64, []problem.Violation, problem.Report) {
	e := solver.Evaluate(&m.problem, *m.plan)
	describe := func(v solver.Violation) problem.Violation { return m.describe(v, e) }
	return e.Objective, problem.WordAll(e.Violations, describe), &Carousel{m, *m.plan, e}
}
