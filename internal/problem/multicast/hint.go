package multicast

import (
	"cmp"
	"fmt"

	solver "github.com/schedd/schedd/internal/engine/multicast"
	"github.com/schedd/schedd/internal/problem"
)

// HintUse says what became of a request's hint.
type HintUse struct {
	// Valid says that it kept every rule, so that the plan is no worse.
	Valid bool `json:"valid"`
	// Kept counts those of its Streams that the plan has at the same time and, if the hint gave
	// one, on the same channel.
	Streams int `json:"streams"`
	Kept    int `json:"kept"`
}

// compileHint gives the engine what it can take of the hint, and notes the first thing that it cannot.
//
// A hint does not make the tick finer, as that would slow the search. With no grid, a stream
// may start between two ticks. Moving all such streams back to a tick breaks no rule and makes
// nobody wait longer, since every other time and duration is whole.
func (m *model) compileHint() {
	r := &m.request
	if r.Hint == nil {
		return
	}
	m.problem.Hint = make(solver.Plan, 0, len(r.Hint))
	betweenTicks := false
	for i, s := range r.Hint {
		fault := func(words string) {
			if m.hintFault == "" {
				m.hintFault = problem.Row("hint/streams", i) + " " + words
			}
		}
		start := m.times.Floor(s.Start)
		switch {
		case r.lacksTitle(s.Title):
			fault("is of an unknown title")
			continue
		case max(start, -start) > solver.MaxTick:
			fault("is too far from the bookings")
			continue
		case s.Channel != 0 && r.lacksChannel(s.Channel):
			fault("is on an unknown channel")
			s.Channel = 0
		case r.grid() > 0 && m.times.Time(start) != s.Start:
			fault("is off the grid")
		}
		betweenTicks = betweenTicks || m.times.Time(start) != s.Start
		m.problem.Hint = append(m.problem.Hint, solver.Stream{Title: s.Title, Start: start, Channel: s.Channel})
	}
	if betweenTicks && m.hintFault == "" {
		m.hintFault = r.faultOfExactHint()
	}
}

// faultOfExactHint words a rule that the hint breaks at its own times, if there is one. Moving
// its streams back to whole ticks may mend that, and the engine would then call it valid.
func (r *Request) faultOfExactHint() string {
	unhinted := *r
	unhinted.Hint = nil
	exact, err := compile(&unhinted, r.Hint)
	if err != nil {
		return "its times have too many decimals"
	}
	for _, v := range solver.Evaluate(&exact.problem, exact.plan).Violations {
		// These do not depend on times, and the engine judges them once every stream has a channel.
		if v.Rule != solver.RuleChannel && v.Rule != solver.RuleTitleChannel && v.Rule != solver.RulePinnedChannel {
			_, words := exact.placeAndWords(v, exact.plan)
			return words
		}
	}
	return ""
}

// reportHint compares a solve's plan with the hint, and warns if that was repaired. It returns
// nil unless there are both.
func (m *model) reportHint(result solver.Result) *HintUse {
	if m.request.Hint == nil || !result.Status.HasPlan() {
		return nil
	}
	fault := m.hintFault
	if fault == "" && result.Hint.Repaired {
		_, fault = m.placeAndWords(result.Hint.Broken, m.problem.Hint)
	}
	use := &HintUse{Valid: fault == "", Streams: len(m.request.Hint)}
	channels := make(map[Stream]int, len(result.Plan))
	for _, s := range result.Plan {
		channels[Stream{Title: s.Title, Start: m.times.Time(s.Start)}] = s.Channel
	}
	for _, s := range m.request.Hint {
		showing := Stream{Title: s.Title, Start: s.Start}
		if channel, shown := channels[showing]; shown && cmp.Or(s.Channel, channel) == channel {
			use.Kept++
			delete(channels, showing)
		}
	}
	if !use.Valid {
		m.Warn(fmt.Sprintf("The hint was repaired, as it is not a valid plan: %s. The plan keeps %d of its %s.",
			fault, use.Kept, problem.Counted(use.Streams, "stream")))
	}
	return use
}
