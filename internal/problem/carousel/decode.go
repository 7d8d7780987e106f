package carousel

import (
	solver "github.com/schedd/schedd/internal/engine/carousel"
	"github.com/schedd/schedd/internal/input"
	"github.com/schedd/schedd/internal/problem"
)

// Kind is the problem as routes, jobs and the command line see it.
var Kind = &problem.Kind{
	Name: "carousel", Layout: columns, Decode: decodeModel, RequestShape: problem.Shape("CarouselRequest"),
	EvaluateShape: problem.Shape("CarouselEvaluateRequest"), PlanShape: problem.Shape("CarouselPlan"),
}

func decodeModel(doc *input.Document, plan *input.Object) (problem.Model, error) {
	root := doc.Root()
	items := problem.DecodeCatalogue(root)
	r := Request{
		Items: Items{
			ID: items.IDs, Popularity: items.Popularity, Length: items.Rows.Column("length").Ints(1),
			Cost: items.Rows.Column("cost").Floats(), MaxService: items.Rows.Column("max_service").Ints(0),
		},
		Channels:  int(root.Value("channels").Int()),
		MaxPeriod: root.Value("max_period").Int(),
	}
	var cycle *solver.Plan
	if plan != nil {
		cycle = decodePlan(*plan, items)
	}
	if err := doc.Err(); err != nil {
		return nil, err
	}
	return compile(&r, cycle)
}

func decodePlan(plan input.Object, catalogue problem.Catalogue) *solver.Plan {
	channels := plan.List("channels")
	cycle := solver.Plan{Period: plan.Value("period").Int(), Channels: make([][]solver.Run, channels.Len())}
	for c := range cycle.Channels {
		runs := channels.Row(c).List("runs")
		items, slots, firsts := runs.Column("item"), runs.Column("slots"), runs.Column("first_packet")
		cycle.Channels[c] = make([]solver.Run, runs.Len())
		for i := range runs.Len() {
			run := solver.Run{Item: solver.Idle, Slots: slots.At(i).Int(), FirstPacket: firsts.At(i).IntOr(solver.Unstated)}
			if id := items.At(i); id.Present() {
				run.Item = catalogue.Find(id)
			}
			cycle.Channels[c][i] = run
		}
	}
	return &cycle
}
