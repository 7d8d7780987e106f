package pull

import (
	"fmt"
	"strconv"

	solver "github.com/schedd/schedd/internal/engine/pull"
	"github.com/schedd/schedd/internal/input"
	"github.com/schedd/schedd/internal/problem"
)

func (m *model) describe(v solver.Violation) problem.Violation {
	if v.Rule == solver.RuleServed {
		r := m.problem.Requests[v.Index]
		return problem.Violation{Rule: string(v.Rule), Pointer: problem.Row("requests", v.Index),
			Detail: fmt.Sprintf("the request for %s at %d is never served", input.Excerpt(strconv.Quote(m.pages[r.Page])), r.At)}
	}
	b := m.plan[v.Index]
	detail := fmt.Sprintf("channel %d already sends a page in slot %d", b.Channel, b.At)
	if v.Rule == solver.RuleChannel {
		detail = fmt.Sprintf("there is no channel %d; use 1 to %d", b.Channel, m.problem.Channels)
	}
	return problem.Violation{Rule: string(v.Rule), Pointer: problem.Row("plan/broadcasts", v.Index), Detail: detail}
}
