package allocation

import (
	solver "github.com/schedd/schedd/internal/engine/allocation"
	"github.com/schedd/schedd/internal/problem"
)

func (m *model) describe(v solver.Violation) problem.Violation {
	switch v.Rule {
	case solver.RuleMissing:
		return problem.ItemViolation(v.Rule, m.ids, v.Index, "is on no channel")
	case solver.RuleRepeated:
		return problem.ItemViolation(v.Rule, m.ids, v.Index, "is placed more than once")
	}
	return problem.TooManyChannels(len(m.plan), m.problem.Channels)
}
