package multicast

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/schedd/schedd/internal/engine"
	solver "github.com/schedd/schedd/internal/engine/multicast"
	"github.com/schedd/schedd/internal/problem"
)

// unworded is the place of a violation whose rule has no words here, which a test forbids.
const unworded = "/plan"

// describe words a rule that m.plan breaks.
func (m *model) describe(v solver.Violation) problem.Violation {
	pointer, detail := m.placeAndWords(v, m.plan)
	return problem.Violation{Rule: string(v.Rule), Pointer: pointer, Detail: detail}
}

func (m *model) describeEnd(end wrongEnd) problem.Violation {
	s := m.plan[end.stream]
	return problem.Violation{Rule: "end", Pointer: problem.Row("plan/streams", end.stream) + "/end",
		Detail: fmt.Sprintf("%s ends at %s, not %s", m.streamText(s), m.times.TimeText(m.end(s)), end.text)}
}

// placeAndWords describes a rule that a plan or a hint breaks.
func (m *model) placeAndWords(v solver.Violation, plan solver.Plan) (pointer, detail string) {
	p := &m.problem
	ofStream := func(field, format string, args ...any) (string, string) {
		return problem.Row("plan/streams", v.Index) + "/" + field, m.streamText(plan[v.Index]) + " " + fmt.Sprintf(format, args...)
	}
	channel := func() string { return m.channelText(plan[v.Index].Channel) }
	switch v.Rule {
	case solver.RuleServed:
		return problem.Row("bookings", v.Index), m.bookingText(v.Index) + " is never served"
	case solver.RuleMaxWait:
		b := p.Bookings[v.Index]
		return problem.Row("bookings", v.Index), fmt.Sprintf("%s waits %s, and may wait %s",
			m.bookingText(v.Index), m.times.SpanText(waitUnder(plan, b)), m.times.SpanText(b.MaxWait))
	case solver.RuleChannel:
		return ofStream("channel", "is on %s; use 1 to %d", channel(), p.Channels)
	case solver.RuleOverlap:
		if plan[v.Index].Channel == 0 {
			return ofStream("start", "finds no channel free")
		}
		return ofStream("start", "starts while %s is busy", channel())
	case solver.RuleTurnaround:
		return ofStream("start", "starts before %s has had its turnaround of %s", channel(), m.times.SpanText(p.Turnaround))
	case solver.RuleChannelDown:
		return ofStream("channel", "runs on %s while that is down", channel())
	case solver.RuleTitleChannel:
		return ofStream("channel", "is on %s, and may be only on %s", channel(), m.titleChannelsText(plan[v.Index].Title))
	case solver.RuleWindow:
		return ofStream("start", "does not lie wholly inside a window of its title: %s", m.windowsText(plan[v.Index].Title))
	case solver.RuleGrid:
		return ofStream("start", "is off the grid of %s", m.times.SpanText(p.Grid))
	case solver.RuleNotBefore:
		return ofStream("start", "is earlier than not_before")
	case solver.RulePinned:
		return problem.Row("pinned", v.Index), "the plan lacks " + m.pinText(v.Index)
	case solver.RulePinnedChannel:
		return problem.Row("pinned", v.Index) + "/channel", m.pinText(v.Index) + " is on another channel in the plan"
	case solver.RuleOutage:
		return problem.Row("outages", v.Index), "more streams run than channels work during " + m.outageText(v.Index)
	case solver.RuleOutageChannels:
		return problem.Row("outages", v.Index), "too few channels stay free for the whole of " + m.outageText(v.Index) +
			"; the streams can keep their times, but some must move to other channels"
	case solver.RuleMaxStreams:
		return "/max_streams", fmt.Sprintf("the plan has %s, and may have %d", problem.Counted(len(plan), "stream"), p.MaxStreams)
	}
	return unworded, "the plan breaks the rule " + string(v.Rule)
}

// waitUnder returns how long a booking waits under a plan that serves it.
func waitUnder(plan solver.Plan, b solver.Booking) int64 {
	wait := int64(engine.NoLimit)
	for _, s := range plan {
		if s.Title == b.Title && s.Start >= b.At {
			wait = min(wait, s.Start-b.At)
		}
	}
	return wait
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
	words := "the pinned stream" + m.ofTitle(pin.Title) + " at " + m.times.TimeText(pin.Start)
	if pin.Channel != 0 {
		words += " on " + m.channelText(pin.Channel)
	}
	return words
}

func (m *model) outageText(i int) string {
	o := m.problem.Outages[i]
	down := problem.Counted(o.Channels, "channel")
	if o.Channel != 0 {
		down = m.channelText(o.Channel)
	}
	return "the outage of " + down + " " + m.periodText(o.From, o.To)
}

// periodText words a stretch of time, whose ends may be open.
func (m *model) periodText(from, to int64) string {
	switch {
	case from == solver.Whenever && to == engine.NoLimit:
		return "at any time"
	case from == solver.Whenever:
		return "until " + m.times.TimeText(to)
	case to == engine.NoLimit:
		return "from " + m.times.TimeText(from) + " on"
	}
	return "from " + m.times.TimeText(from) + " to " + m.times.TimeText(to)
}

func (m *model) channelText(channel int) string {
	if id := m.request.Lineup.ID(channel); id != "" {
		return "channel " + problem.QuoteName(id)
	}
	return fmt.Sprintf("channel %d", channel)
}

func (m *model) titleChannelsText(title int) string {
	return alternatives(m.problem.Rights[title].Channels, m.channelText)
}

func (m *model) windowsText(title int) string {
	return alternatives(m.problem.Rights[title].Windows, func(w solver.Window) string { return m.periodText(w.From, w.To) })
}

// alternatives words the first few of a list as "a, b or c".
func alternatives[T any](list []T, word func(T) string) string {
	const spelledOut = 6
	var words []string
	for _, one := range list[:min(len(list), spelledOut)] {
		words = append(words, word(one))
	}
	if more := len(list) - spelledOut; more > 0 {
		words = append(words, fmt.Sprintf("%d more", more))
	}
	last := len(words) - 1
	if last < 1 {
		return strings.Join(words, "")
	}
	return strings.Join(words[:last], ", ") + " or " + words[last]
}

func (m *model) ofTitle(index int) string {
	if label := m.request.Titles[index].label(); label != "" {
		return fmt.Sprintf(" of %q", label)
	}
	return ""
}

// label returns what people call the title.
func (t Title) label() string { return cmp.Or(t.Name, t.ID) }
