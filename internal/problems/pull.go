package problems

import (
	"context"
	"fmt"
	"math"

	"github.com/schedd/schedd/internal/engine"
	"github.com/schedd/schedd/internal/engine/pull"
	"github.com/schedd/schedd/internal/lookalike"
	"github.com/schedd/schedd/internal/wire"
)

// pullModel is a pull request, with the plan to evaluate if it has one.
type pullModel struct {
	requests *wire.List
	problem  pull.Problem
	// pages holds the place where each page is first named.
	pages      []wire.Value
	pageByName map[string]int
	weights    weighting

	broadcasts *wire.List
	plan       pull.Plan
}

func readPull(doc *wire.Document, plan *wire.Object) model {
	root := doc.Root()
	m := &pullModel{requests: root.List("requests"), pageByName: map[string]int{}}
	m.problem = pull.Problem{Goal: pull.Goal(root.Value("goal").Text()), Channels: int(root.Value("channels").Int())}
	m.readRequests()
	m.warnOfLikePages(doc)
	if plan != nil {
		m.readPlan(plan.List("broadcasts"))
	}
	m.problem.Pages = len(m.pages)
	if doc.Err() == nil {
		m.scaleWeights(doc)
	}
	return m
}

func (m *pullModel) page(name wire.Value) int {
	page, known := m.pageByName[string(name.Bytes())]
	if !known {
		page = len(m.pages)
		m.pageByName[name.Text()], m.pages = page, append(m.pages, name)
	}
	return page
}

// warnOfLikePages names pages that were probably meant to be one.
func (m *pullModel) warnOfLikePages(doc *wire.Document) {
	names := make([]string, len(m.pages))
	for name, page := range m.pageByName {
		names[page] = name
	}
	if variants := lookalike.Variants(names); len(variants) > 0 {
		doc.Warn("Some pages differ only in case, spacing, width, Unicode form or a final full stop, and share no broadcasts: " +
			listPairs(names, variants, "and") + ". If they are one page, spell them alike.")
	}
}

func (m *pullModel) readRequests() {
	p := &m.problem
	m.requests.Column("id").Index()
	pages, at, deadlines := m.requests.Column("page"), m.requests.Column("at"), m.requests.Column("deadline")
	needsDeadlines := p.Goal.NeedsDeadlines()
	p.Requests = make([]pull.Request, m.requests.Len())
	for i := range p.Requests {
		r := pull.Request{Page: m.page(pages.At(i)), At: at.At(i).Int()}
		switch deadline := deadlines.At(i); {
		case deadline.Present():
			if r.Deadline = deadline.Int(); needsDeadlines && r.Deadline <= r.At {
				deadline.Reject("%d must be after at, which is %d: a request is served in a later slot", r.Deadline, r.At)
			}
		case needsDeadlines:
			deadline.Reject("deadline is missing; the goal %s needs one on every request", p.Goal)
		}
		p.Requests[i] = r
	}
}

func (m *pullModel) scaleWeights(doc *wire.Document) {
	p, weights := &m.problem, m.requests.Column("weight")
	most := roundingMargin * pull.MaxCost / max(totalWeight(weights)*p.Horizon(), 1)
	if most < 1 {
		m.requests.Reject("the numbers are out of range: total weight × busy slots must stay below 10^18; use smaller weights")
		return
	}
	m.weights = newWeighting(weights, 1, most)
	round := math.Floor
	if p.Goal == pull.Throughput {
		round = math.Ceil // Its bound is from above.
	}
	for i := range p.Requests {
		p.Requests[i].Weight = whole(m.weights.exact(i), round)
	}
	if m.weights.rounded && m.weighted() {
		doc.Warn(roundingWarning)
	}
}

func (m *pullModel) readPlan(broadcasts *wire.List) {
	m.broadcasts, m.plan = broadcasts, make(pull.Plan, broadcasts.Len())
	at, channels, pages := broadcasts.Column("at"), broadcasts.Column("channel"), broadcasts.Column("page")
	for i := range m.plan {
		m.plan[i] = pull.Broadcast{At: at.At(i).Int(), Channel: int(channels.At(i).Int()), Page: m.page(pages.At(i))}
	}
}

func (m *pullModel) solve(ctx context.Context, options engine.Options) (solution, error) {
	result, err := pull.Solve(ctx, &m.problem, options)
	report := m.report(result.Plan, result.Evaluation, result.Channels)
	if m.weights.rounded {
		rescore(&result.Outcome, report.objective(result.Evaluation))
	}
	return solution{Outcome: result.Outcome, report: report}, err
}

func (m *pullModel) evaluate() (float64, []Violation, report) {
	e := pull.Evaluate(&m.problem, m.plan)
	report := m.report(m.plan, e, m.problem.Channels)
	return report.objective(e), wordAll(e.Violations, m.describe), report
}

func (m *pullModel) describe(v pull.Violation) Violation {
	if v.Rule == pull.RuleServed {
		r := m.problem.Requests[v.Index]
		return Violation{Rule: string(v.Rule), Pointer: m.requests.Row(v.Index).Pointer(),
			Detail: fmt.Sprintf("the request for %s at %d is never served", m.pages[r.Page], r.At)}
	}
	b := m.plan[v.Index]
	detail := fmt.Sprintf("channel %d already sends a page in slot %d", b.Channel, b.At)
	if v.Rule == pull.RuleChannel {
		detail = fmt.Sprintf("there is no channel %d; use 1 to %d", b.Channel, m.problem.Channels)
	}
	return Violation{Rule: string(v.Rule), Pointer: m.broadcasts.Row(v.Index).Pointer(), Detail: detail}
}

func (m *pullModel) userUnits(objective float64) float64 {
	if m.weighted() {
		return objective / m.weights.scale
	}
	return objective
}

// weighted reports whether weights count in the goal.
func (m *pullModel) weighted() bool {
	return m.problem.Goal == pull.TotalResponse || m.problem.Goal == pull.Throughput
}
