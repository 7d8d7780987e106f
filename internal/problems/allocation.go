package problems

import (
	"context"

	"github.com/schedd/schedd/internal/engine"
	"github.com/schedd/schedd/internal/engine/allocation"
	"github.com/schedd/schedd/internal/wire"
)

// allocationModel is an allocation request, with the plan to evaluate if it has one.
type allocationModel struct {
	catalogue
	problem allocation.Problem
	plan    allocation.Plan
}

func readAllocation(doc *wire.Document, plan *wire.Object) model {
	root := doc.Root()
	m := &allocationModel{catalogue: readCatalogue(root)}
	m.problem = allocation.Problem{
		Channels: int(root.Value("channels").Int()),
		Epsilon:  root.Value("epsilon").Float(),
		Items:    make([]allocation.Item, m.rows.Len()),
	}
	lengths := m.rows.Column("length")
	for i := range m.problem.Items {
		m.problem.Items[i] = allocation.Item{Popularity: m.popularity.At(i).Float(), Length: lengths.At(i).Int()}
	}
	if plan != nil {
		m.readPlan(plan.List("channels"))
	}
	return m
}

func (m *allocationModel) readPlan(channels *wire.List) {
	m.plan = make(allocation.Plan, channels.Len())
	for c := range m.plan {
		ids := channels.Row(c).List("items").Values()
		for i := range ids.Len() {
			m.plan[c] = append(m.plan[c], int32(m.find(ids.At(i))))
		}
	}
}

func (m *allocationModel) solve(ctx context.Context, options engine.Options) (solution, error) {
	result, err := allocation.Solve(ctx, &m.problem, options)
	return solution{Outcome: result.Outcome, report: &allocationReport{m, result.Plan, result.Evaluation}}, err
}

func (m *allocationModel) evaluate() (float64, []Violation, report) {
	e := allocation.Evaluate(&m.problem, m.plan)
	return e.Objective, wordAll(e.Violations, m.describe), &allocationReport{m, m.plan, e}
}

func (m *allocationModel) describe(v allocation.Violation) Violation {
	switch v.Rule {
	case allocation.RuleMissing:
		return m.violation(string(v.Rule), v.Index, "is on no channel")
	case allocation.RuleRepeated:
		return m.violation(string(v.Rule), v.Index, "is placed more than once")
	}
	return tooManyChannels(len(m.plan), m.problem.Channels)
}

func (*allocationModel) userUnits(objective float64) float64 { return objective }
