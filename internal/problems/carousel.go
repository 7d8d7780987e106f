package problems

import (
	"context"
	"fmt"
	"strings"

	"github.com/schedd/schedd/internal/engine"
	"github.com/schedd/schedd/internal/engine/carousel"
	"github.com/schedd/schedd/internal/wire"
)

// carouselModel is a carousel request, with the plan to evaluate if it has one.
type carouselModel struct {
	catalogue
	problem carousel.Problem
	plan    carousel.Plan
}

func readCarousel(doc *wire.Document, plan *wire.Object) model {
	root := doc.Root()
	m := &carouselModel{catalogue: readCatalogue(root)}
	m.problem = carousel.Problem{
		Channels:  int(root.Value("channels").Int()),
		MaxPeriod: root.Value("max_period").IntOr(engine.NoLimit),
		Items:     make([]carousel.Item, m.rows.Len()),
		RunBytes:  m.runBytes,
	}
	lengths, costs, limits := m.rows.Column("length"), m.rows.Column("cost"), m.rows.Column("max_service")
	for i := range m.problem.Items {
		m.problem.Items[i] = carousel.Item{
			Popularity: m.popularity.At(i).Float(), Cost: costs.At(i).Float(),
			Length: lengths.At(i).Int(), MaxService: limits.At(i).IntOr(engine.NoLimit),
		}
	}
	if plan != nil {
		m.readPlan(*plan)
	}
	return m
}

func (m *carouselModel) readPlan(plan wire.Object) {
	channels := plan.List("channels")
	m.plan = carousel.Plan{Period: plan.Value("period").Int(), Channels: make([][]carousel.Run, channels.Len())}
	for c := range m.plan.Channels {
		runs := channels.Row(c).List("runs")
		items, slots, firsts := runs.Column("item"), runs.Column("slots"), runs.Column("first_packet")
		m.plan.Channels[c] = make([]carousel.Run, runs.Len())
		for i := range runs.Len() {
			run := carousel.Run{Item: carousel.Idle, Slots: slots.At(i).Int(), FirstPacket: firsts.At(i).IntOr(carousel.Unstated)}
			if id := items.At(i); id.Present() {
				run.Item = m.find(id)
			}
			m.plan.Channels[c][i] = run
		}
	}
}

func (m *carouselModel) solve(ctx context.Context, options engine.Options) (solution, error) {
	result, err := carousel.Solve(ctx, &m.problem, options)
	found := solution{Outcome: result.Outcome, report: &carouselReport{m, result.Plan, result.Evaluation}}
	if result.Conflict != nil {
		found.conflict = m.explain(result.Conflict)
	}
	if len(result.AtFault) > 0 {
		found.Detail = strings.TrimSuffix(found.Detail, ".") + ". At fault: " + listCauses(m.causes(result.AtFault)) + "."
	}
	return found, err
}

func (m *carouselModel) explain(c *carousel.Conflict) *Conflict {
	var causes []Cause
	if c.Channels {
		causes = append(causes, Cause{Pointer: "/channels", Detail: "the limit of " + counted(m.problem.Channels, "channel")})
	}
	if c.MaxPeriod {
		causes = append(causes, Cause{Pointer: "/max_period", Detail: "a period of at most " + counted(m.problem.MaxPeriod, "slot")})
	}
	return newConflict(append(causes, m.causes(c.Items)...))
}

func (m *carouselModel) causes(items []int) []Cause {
	causes := make([]Cause, len(items))
	for k, i := range items {
		item := m.problem.Items[i]
		words := m.itemText(i) + " of " + counted(item.Length, "packet")
		if item.MaxService != engine.NoLimit {
			words += ", to be served within " + counted(item.MaxService, "slot")
		}
		causes[k] = Cause{Pointer: m.rows.Row(i).Pointer(), ID: m.name(i), Detail: words}
	}
	return causes
}

func (m *carouselModel) evaluate() (float64, []Violation, report) {
	e := carousel.Evaluate(&m.problem, m.plan)
	describe := func(v carousel.Violation) Violation { return m.describe(v, e) }
	return e.Objective, wordAll(e.Violations, describe), &carouselReport{m, m.plan, e}
}

func (m *carouselModel) describe(v carousel.Violation, e carousel.Evaluation) Violation {
	rule := string(v.Rule)
	switch v.Rule {
	case carousel.RuleWhole:
		return m.violation(rule, v.Index, "is not sent a whole number of times, at least once")
	case carousel.RuleSameSlot:
		return m.violation(rule, v.Index, "has two packets in one slot")
	case carousel.RuleOrder:
		return m.violation(rule, v.Index, "has a first_packet that breaks its cyclic order")
	case carousel.RuleMaxService:
		return m.violation(rule, v.Index, fmt.Sprintf("can take %s to receive, and may take %d",
			counted(e.Items[v.Index].WorstService, "slot"), m.problem.Items[v.Index].MaxService))
	case carousel.RuleFill:
		return Violation{Rule: rule, Pointer: fmt.Sprintf("/plan/channels/%d/runs", v.Index),
			Detail: "the runs do not add up to the period of " + counted(m.plan.Period, "slot")}
	case carousel.RuleMaxPeriod:
		return Violation{Rule: rule, Pointer: "/plan/period",
			Detail: fmt.Sprintf("the period is %d, and may be %d", m.plan.Period, m.problem.MaxPeriod)}
	}
	return tooManyChannels(len(m.plan.Channels), m.problem.Channels)
}

func (*carouselModel) userUnits(objective float64) float64 { return objective }
