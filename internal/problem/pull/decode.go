package pull

import (
	solver "github.com/schedd/schedd/internal/engine/pull"
	"github.com/schedd/schedd/internal/input"
	"github.com/schedd/schedd/internal/lookalike"
	"github.com/schedd/schedd/internal/problem"
)

// Kind is the problem as routes, jobs and the command line see it.
var Kind = &problem.Kind{
	Name: "pull", Layout: columns, Decode: decodeModel, RequestShape: problem.Shape("PullRequest"),
	EvaluateShape: problem.Shape("PullEvaluateRequest"), PlanShape: problem.Shape("PullPlan"),
}

// decoder reads a document into a Request, and reports faults to the document.
type decoder struct {
	Request
	pageByName map[string]int
}

func decodeModel(doc *input.Document, plan *input.Object) (problem.Model, error) {
	root := doc.Root()
	d := decoder{pageByName: map[string]int{}}
	d.Goal, d.Channels = solver.Goal(root.Value("goal").Text()), int(root.Value("channels").Int())
	d.decodeRequests(root.List("requests"))
	if variants := lookalike.Variants(d.Pages); len(variants) > 0 {
		doc.Warn("Some pages differ only in case, spacing, width, Unicode form or a final full stop, and share no broadcasts: " +
			problem.ListPairs(d.Pages, variants, "and") + ". If they are one page, spell them alike.")
	}
	var broadcasts solver.Plan
	if plan != nil {
		broadcasts = d.decodePlan(plan.List("broadcasts"))
	}
	if err := doc.Err(); err != nil {
		return nil, err
	}
	return compile(&d.Request, broadcasts)
}

func (d *decoder) page(name input.Value) int {
	page, known := d.pageByName[string(name.Bytes())]
	if !known {
		page = len(d.Pages)
		d.Pages = append(d.Pages, name.Text())
		d.pageByName[d.Pages[page]] = page
	}
	return page
}

func (d *decoder) decodeRequests(rows *input.List) {
	ids, pages, deadlines := rows.Column("id"), rows.Column("page"), rows.Column("deadline")
	ids.Index()
	r := Requests{
		ID: ids.Texts(), Page: make([]int32, rows.Len()), At: rows.Column("at").Ints(0),
		Weight: rows.Column("weight").Floats(), Deadline: deadlines.Ints(0),
	}
	needsDeadlines := d.Goal.NeedsDeadlines()
	for i := range r.Page {
		r.Page[i] = int32(d.page(pages.At(i)))
		switch deadline := deadlines.At(i); {
		case !needsDeadlines:
		case !deadline.Present():
			deadline.Reject("deadline is missing; the goal %s needs one on every request", d.Goal)
		case r.Deadline[i] <= r.At[i]:
			deadline.Reject("%d must be after at, which is %d: a request is served in a later slot", r.Deadline[i], r.At[i])
		}
	}
	d.Requests = r
}

func (d *decoder) decodePlan(rows *input.List) solver.Plan {
	plan := make(solver.Plan, rows.Len())
	at, channels, pages := rows.Column("at"), rows.Column("channel"), rows.Column("page")
	for i := range plan {
		plan[i] = solver.Broadcast{At: at.At(i).Int(), Channel: int(channels.At(i).Int()), Page: d.page(pages.At(i))}
	}
	return plan
}
