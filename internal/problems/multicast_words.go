package problems

import (
	"cmp"
	"fmt"

	"github.com/schedd/schedd/internal/engine"
	"github.com/schedd/schedd/internal/engine/multicast"
)

// explain puts a conflict into words that a booking frontend can show.
func (m *multicastModel) explain(c *multicast.Conflict) *Conflict {
	p := &m.problem
	var causes []Cause
	limit := func(takesPart bool, field, format string, value string) {
		if takesPart {
			causes = append(causes, Cause{Pointer: "/" + field, Detail: fmt.Sprintf(format, value)})
		}
	}
	limit(c.Channels, "channels", "the limit of %s", counted(p.Channels, "channel"))
	limit(c.MaxStreams, "max_streams", "the limit of %s", counted(p.MaxStreams, "stream"))
	limit(c.MaxWait && m.root.Value("max_wait").Present(), "max_wait", "a max_wait of %s", m.root.Value("max_wait").Text())
	limit(c.NotBefore, "not_before", "no new stream before %s", m.root.Value("not_before").Text())
	limit(c.Grid, "grid", "starts on a grid of %s", m.times.spanText(p.Grid))

	for _, i := range c.Outages {
		causes = append(causes, Cause{Pointer: m.pointer("outages", i), Detail: m.outageText(i)})
	}
	for _, i := range c.Pins {
		causes = append(causes, Cause{Pointer: m.pointer("pinned", i), Detail: m.pinText(i)})
	}
	for _, i := range c.Bookings {
		words := m.bookingText(i)
		if b := p.Bookings[i]; c.MaxWait && b.MaxWait != engine.NoLimit {
			words += ", which must start by " + m.times.timeText(b.At+b.MaxWait)
		}
		causes = append(causes, Cause{Pointer: m.pointer("bookings", i), ID: m.bookingID(i), Detail: words})
	}
	return newConflict(causes)
}

// describe returns the place and the words of a rule that m.plan breaks.
func (m *multicastModel) describe(v multicast.Violation, e multicast.Evaluation) (pointer, detail string) {
	p := &m.problem
	ofStream := func(field, words string) (string, string) {
		return m.streams.Row(v.Index).Value(field).Pointer(), m.streamText(m.plan[v.Index]) + " " + words
	}
	switch v.Rule {
	case multicast.RuleServed:
		return m.pointer("bookings", v.Index), m.bookingText(v.Index) + " is never served"
	case multicast.RuleMaxWait:
		b := p.Bookings[v.Index]
		return m.pointer("bookings", v.Index), fmt.Sprintf("%s waits %s, and may wait %s",
			m.bookingText(v.Index), m.times.spanText(m.plan[e.ServedBy[v.Index]].Start-b.At), m.times.spanText(b.MaxWait))
	case multicast.RuleChannel:
		return ofStream("channel", fmt.Sprintf("is on channel %d; use 1 to %d", m.plan[v.Index].Channel, p.Channels))
	case multicast.RuleOverlap:
		return ofStream("start", fmt.Sprintf("starts while channel %d is busy", m.plan[v.Index].Channel))
	case multicast.RuleGrid:
		return ofStream("start", "is off the grid of "+m.times.spanText(p.Grid))
	case multicast.RuleNotBefore:
		return ofStream("start", "is earlier than not_before")
	case multicast.RulePinned:
		return m.pointer("pinned", v.Index), "the plan lacks " + m.pinText(v.Index)
	case multicast.RuleOutage:
		return m.pointer("outages", v.Index), "more streams run than channels work during " + m.outageText(v.Index)
	case multicast.RuleOutageChannels:
		return m.pointer("outages", v.Index), "too few channels stay free for the whole of " + m.outageText(v.Index) +
			"; the streams can keep their times, but some must move to other channels"
	}
	return "/max_streams", fmt.Sprintf("the plan has %s, and may have %d", counted(len(m.plan), "stream"), p.MaxStreams)
}

func (m *multicastModel) pointer(list string, row int) string {
	return m.root.List(list).Row(row).Pointer()
}

func (m *multicastModel) bookingID(i int) string {
	return m.root.List("bookings").Row(i).Value("id").Text()
}

func (m *multicastModel) bookingText(i int) string {
	b, words := m.problem.Bookings[i], "the booking"
	if id := m.bookingID(i); id != "" {
		words = fmt.Sprintf("booking %q", id)
	}
	return words + m.ofTitle(b.Title) + " at " + m.times.timeText(b.At)
}

func (m *multicastModel) streamText(s multicast.Stream) string {
	return "the stream" + m.ofTitle(s.Title) + " at " + m.times.timeText(s.Start)
}

func (m *multicastModel) pinText(i int) string {
	pin := m.problem.Pinned[i]
	return "the pinned stream" + m.ofTitle(pin.Title) + " at " + m.times.timeText(pin.Start)
}

func (m *multicastModel) outageText(i int) string {
	o := m.problem.Outages[i]
	return fmt.Sprintf("the outage of %s from %s to %s", counted(o.Channels, "channel"), m.times.timeText(o.From), m.times.timeText(o.To))
}

func (m *multicastModel) ofTitle(index int) string {
	if label := m.titles[index].label(); label != "" {
		return fmt.Sprintf(" of %q", label)
	}
	return ""
}

// label returns what people call the title.
func (t title) label() string { return cmp.Or(t.name, t.id) }
