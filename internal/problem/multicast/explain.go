package multicast

import (
	"cmp"
	"fmt"

	"github.com/schedd/schedd/internal/engine"
	solver "github.com/schedd/schedd/internal/engine/multicast"
	"github.com/schedd/schedd/internal/problem"
)

// unworded is the place of a violation whose rule has no words here, which a test forbids.
const unworded = "/plan"

// explain puts a conflict into words that a booking frontend can show.
func (m *model) explain(c *solver.Conflict) *problem.Conflict {
	p := &m.problem
	var causes []problem.Cause
	limit := func(takesPart bool, field, format string, value string) {
		if takesPart {
			causes = append(causes, problem.Cause{Pointer: "/" + field, Detail: fmt.Sprintf(format, value)})
		}
	}
	limit(c.Channels, "channels", "the limit of %s", problem.Counted(p.Channels, "channel"))
	limit(c.MaxStreams, "max_streams", "the limit of %s", problem.Counted(p.MaxStreams, "stream"))
	if wait := m.request.MaxWait; wait != nil {
		limit(c.MaxWait, "max_wait", "a max_wait of %s", cmp.Or(m.written.maxWait, m.times.DurationText(*wait)))
	}
	if m.request.NotBefore != nil {
		limit(c.NotBefore, "not_before", "no new stream before %s", cmp.Or(m.written.notBefore, m.times.TimeText(p.NotBefore)))
	}
	limit(c.Grid, "grid", "starts on a grid of %s", m.times.SpanText(p.Grid))

	for _, i := range c.Outages {
		causes = append(causes, problem.Cause{Pointer: problem.Row("outages", i), Detail: m.outageText(i)})
	}
	for _, i := range c.Pins {
		causes = append(causes, problem.Cause{Pointer: problem.Row("pinned", i), Detail: m.pinText(i)})
	}
	for _, i := range c.Bookings {
		words := m.bookingText(i)
		if b := p.Bookings[i]; c.MaxWait && b.MaxWait != engine.NoLimit {
			words += ", which must start by " + m.times.TimeText(b.At+b.MaxWait)
		}
		causes = append(causes, problem.Cause{Pointer: problem.Row("bookings", i), ID: m.request.Bookings.ID.At(i), Detail: words})
	}
	return problem.NewConflict(causes)
}

// describe words a rule that m.plan breaks.
func (m *model) describe(v solver.Violation, e solver.Evaluation) problem.Violation {
	pointer, detail := m.placeAndWords(v, e)
	return problem.Violation{Rule: string(v.Rule), Pointer: pointer, Detail: detail}
}

func (m *model) describeEnd(end wrongEnd) problem.Violation {
	s := m.plan[end.stream]
	return problem.Violation{Rule: "end", Pointer: problem.Row("plan/streams", end.stream) + "/end",
		Detail: fmt.Sprintf("%s ends at %s, not %s", m.streamText(s), m.times.TimeText(m.end(s)), end.text)}
}

func (m *model) placeAndWords(v solver.Violation, e solver.Evaluation) (pointer, detail string) {
	p := &m.problem
	ofStream := func(field, words string) (string, string) {
		return problem.Row("plan/streams", v.Index) + "/" + field, m.streamText(m.plan[v.Index]) + " " + words
	}
	switch v.Rule {
	case solver.RuleServed:
		return problem.Row("bookings", v.Index), m.bookingText(v.Index) + " is never served"
	case solver.RuleMaxWait:
		b := p.Bookings[v.Index]
		return problem.Row("bookings", v.Index), fmt.Sprintf("%s waits %s, and may wait %s",
			m.bookingText(v.Index), m.times.SpanText(m.plan[e.ServedBy[v.Index]].Start-b.At), m.times.SpanText(b.MaxWait))
	case solver.RuleChannel:
		return ofStream("channel", fmt.Sprintf("is on channel %d; use 1 to %d", m.plan[v.Index].Channel, p.Channels))
	case solver.RuleOverlap:
		return ofStream("start", fmt.Sprintf("starts while channel %d is busy", m.plan[v.Index].Channel))
	case solver.RuleGrid:
		return ofStream("start", "is off the grid of "+m.times.SpanText(p.Grid))
	case solver.RuleNotBefore:
		return ofStream("start", "is earlier than not_before")
	case solver.RulePinned:
		return problem.Row("pinned", v.Index), "the plan lacks " + m.pinText(v.Index)
	case solver.RuleOutage:
		return problem.Row("outages", v.Index), "more streams run than channels work during " + m.outageText(v.Index)
	case solver.RuleOutageChannels:
		return problem.Row("outages", v.Index), "too few channels stay free for the whole of " + m.outageText(v.Index) +
			"; the streams can keep their times, but some must move to other channels"
	case solver.RuleMaxStreams:
		return "/max_streams", fmt.Sprintf("the plan has %s, and may have %d", problem.Counted(len(m.plan), "stream"), p.MaxStreams)
	}
	return unworded, "the plan breaks the rule " + string(v.Rule)
}

func (m *model) bookingText(i int) string {
	b, words := m.problem.Bookings[i], "the booking"
	if id := m.request.Bookings.ID.At(i); id != "" {
		words = fmt.Sprintf("booking %q", id)
	}
	return words + m.ofTitle(b.Title) + " at " + m.times.TimeText(b.At)
}

func (m *model) streamText(s solver.Stream) string {
	return "the stream" + m.ofTitle(s.Title) + " at " + m.times.TimeText(s.Start)
}

func (m *model) pinText(i int) string {
	pin := m.problem.Pinned[i]
	return "the pinned stream" + m.ofTitle(pin.Title) + " at " + m.times.TimeText(pin.Start)
}

func (m *model) outageText(i int) string {
	o := m.problem.Outages[i]
	return fmt.Sprintf("the outage of %s from %s to %s", problem.Counted(o.Channels, "channel"), m.times.TimeText(o.From), m.times.TimeText(o.To))
}

func (m *model) ofTitle(index int) string {
	if label := m.request.Titles[index].label(); label != "" {
		return fmt.Sprintf(" of %q", label)
	}
	return ""
}

// label returns what people call the title.
func (t Title) label() string { return cmp.Or(t.Name, t.ID) }
