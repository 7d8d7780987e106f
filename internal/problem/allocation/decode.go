package allocation

import (
	solver "github.com/schedd/schedd/internal/engine/allocation"
	"github.com/schedd/schedd/internal/input"
	"github.com/schedd/schedd/internal/problem"
)

// Kind is the problem as routes, jobs and the command line see it.
var Kind = &problem.Kind{
	Name: "allocation", Layout: columns, Decode: decodeModel, RequestShape: problem.Shape("AllocationRequest"),
	EvaluateShape: problem.Shape("AllocationEvaluateRequest"), PlanShape: problem.Shape("AllocationPlan"),
}

func decodeModel(doc *input.Document, plan *input.Object) (problem.Model, error) {
	root := doc.Root()
	items := problem.DecodeCatalogue(root)
	r := Request{
		Items:    Items{ID: items.IDs, Popularity: items.Popularity, Length: items.Rows.Column("length").Ints(1)},
		Channels: int(root.Value("channels").Int()),
		Epsilon:  root.Value("epsilon").Float(),
	}
	var groups solver.Plan
	if plan != nil {
		groups = decodePlan(plan.List("channels"), items)
	}
	if err := doc.Err(); err != nil {
		return nil, err
	}
	return compile(&r, groups)
}

func decodePlan(channels *input.List, items problem.Catalogue) solver.Plan {
	plan := make(solver.Plan, channels.Len())
	for c := range plan {
		ids := channels.Row(c).List("items").Values()
		for i := range ids.Len() {
			plan[c] = append(plan[c], int32(items.Find(ids.At(i))))
		}
	}
	return plan
}
