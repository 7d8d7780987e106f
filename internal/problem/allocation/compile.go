package allocation

import (
	"context"

	"github.com/schedd/schedd/internal/engine"
	solver "github.com/schedd/schedd/internal/engine/allocation"
	"github.com/schedd/schedd/internal/input"
	"github.com/schedd/schedd/internal/problem"
)

// model is a compiled Request, with the plan to evaluate if it has one.
type model struct {
	problem.Defaults
	ids     input.Texts
	problem solver.Problem
	plan    solver.Plan
}

func compile(r *Request, plan solver.Plan) (*model, error) {
	rows := len(r.Items.Popularity)
	if !problem.Fits(r.Items.Length, rows) {
		return nil, problem.Invalid("/items", "each column must have %d rows or none", rows)
	}
	p := solver.Problem{Channels: r.Channels, Epsilon: r.Epsilon, Items: make([]solver.Item, rows)}
	for i, popularity := range r.Items.Popularity {
		p.Items[i] = solver.Item{Popularity: popularity, Length: problem.Cell(r.Items.Length, i, 1)}
	}
	return &model{ids: r.Items.ID, problem: p, plan: plan}, nil
}

func (m *model) Validate(algorithm string) error { return solver.Validate(&m.problem, algorithm) }

func (m *model) Search(ctx context.Context, options engine.Options) (problem.Solution, error) {
	result, err := solver.Solve(ctx, &m.problem, options)
	return problem.Solution{Outcome: result.Outcome, Report: &Allocation{m, result.Plan, result.Evaluation}}, err
}

func (m *model) Score() (float64, []problem.Violation, problem.Report) {
	e := solver.Evaluate(&m.problem, m.plan)
	return e.Objective, problem.WordAll(e.Violations, m.describe), &Allocation{m, m.plan, e}
}
