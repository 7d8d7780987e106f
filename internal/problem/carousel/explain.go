package carousel

import (
	"fmt"

	"github.com/schedd/schedd/internal/engine"
	solver "github.com/schedd/schedd/internal/engine/carousel"
	"github.com/schedd/schedd/internal/problem"
)

func (m *model) explain(c *solver.Conflict) *problem.Conflict {
	var causes []problem.Cause
	if c.Channels {
		causes = append(causes, problem.Cause{Pointer: "/channels", Detail: "the limit of " + problem.Counted(m.problem.Channels, "channel")})
	}
	if c.MaxPeriod {
		causes = append(causes, problem.Cause{Pointer: "/max_period", Detail: "a period of at most " + problem.Counted(m.problem.MaxPeriod, "slot")})
	}
	return problem.NewConflict(append(causes, m.causes(c.Items)...))
}

func (m *model) causes(items []int) []problem.Cause {
	causes := make([]problem.Cause, len(items))
	for k, i := range items {
		item := m.problem.Items[i]
		words := fmt.Sprintf("item %q of %s", m.ids.At(i), problem.Counted(item.Length, "packet"))
		if item.MaxService != engine.NoLimit {
			words += ", to be served within " + problem.Counted(item.MaxService, "slot")
		}
		causes[k] = problem.Cause{Pointer: problem.Row("items", i), ID: m.ids.At(i), Detail: words}
	}
	return causes
}

func (m *model) describe(v solver.Violation, e solver.Evaluation) problem.Violation {
	rule := string(v.Rule)
	switch v.Rule {
	case solver.RuleWhole:
		return problem.ItemViolation(rule, m.ids, v.Index, "is not sent a whole number of times, at least once")
	case solver.RuleSameSlot:
		return problem.ItemViolation(rule, m.ids, v.Index, "has two packets in one slot")
	case solver.RuleOrder:
		return problem.ItemViolation(rule, m.ids, v.Index, "has a first_packet that breaks its cyclic order")
	case solver.RuleMaxService:
		return problem.ItemViolation(rule, m.ids, v.Index, fmt.Sprintf("can take %s to receive, and may take %d",
			problem.Counted(e.Items[v.Index].WorstService, "slot"), m.problem.Items[v.Index].MaxService))
	case solver.RuleFill:
		return problem.Violation{Rule: rule, Pointer: fmt.Sprintf("/plan/channels/%d/runs", v.Index),
			Detail: "the runs do not add up to the period of " + problem.Counted(m.plan.Period, "slot")}
	case solver.RuleMaxPeriod:
		return problem.Violation{Rule: rule, Pointer: "/plan/period",
			Detail: fmt.Sprintf("the period is %d, and may be %d", m.plan.Period, m.problem.MaxPeriod)}
	}
	return problem.TooManyChannels(len(m.plan.Channels), m.problem.Channels)
}
