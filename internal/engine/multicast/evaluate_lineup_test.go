package multicast

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/schedd/schedd/internal/engine"
	"github.com/schedd/schedd/internal/engine/enginetest"
)

func TestEvaluateFindsEachBrokenLineupRule(t *testing.T) {
	windows := func(w ...Window) func(*Problem) { return func(p *Problem) { p.Rights = []Rights{{Windows: w}} } }
	down := func(from, to int64) func(*Problem) {
		return func(p *Problem) { p.Outages = []Outage{{From: from, To: to, Channels: 1, Channel: 1}} }
	}
	for _, c := range []struct {
		name   string
		change func(p *Problem)
		want   []Violation
	}{
		{"just enough turnaround", func(*Problem) {}, nil},
		{"too little turnaround", func(p *Problem) { p.Turnaround = 3 }, []Violation{{RuleTurnaround, 2}}},
		{"an outage in the turnaround", down(4, 6), nil},
		{"a channel that is down", down(4, 7), []Violation{{RuleChannelDown, 2}}},
		{"exact windows", windows(Window{6, 10}, Window{0, 6}), nil},
		{"across two windows", windows(Window{Whenever, 5}, Window{5, engine.NoLimit}), []Violation{{RuleWindow, 1}}},
		{"another title's channel", func(p *Problem) { p.Rights = []Rights{{Channels: []int{1}}} }, []Violation{{RuleTitleChannel, 1}}},
		{"a pin is exempt", func(p *Problem) {
			p.Rights, p.Pinned = []Rights{{Channels: []int{1}, Windows: []Window{{0, 4}, {6, 10}}}}, []Pin{{Start: 2}}
		}, nil},
		{"a pin that moved", func(p *Problem) { p.Pinned = []Pin{{Start: 0, Channel: 1}, {Start: 2, Channel: 1}} }, []Violation{{RulePinnedChannel, 1}}},
		{"declined, not late", func(p *Problem) { p.Bookings[1].MaxWait, p.Bookings[1].DeclineCost = 0, 5 }, nil},
	} {
		p, plan := unruled(4, 2, 0, 1, 6), Plan{{Start: 0, Channel: 1}, {Start: 2, Channel: 2}, {Start: 6, Channel: 1}}
		p.Turnaround = 2
		c.change(p)
		if got := Evaluate(p, plan).Violations; !slices.Equal(got, c.want) {
			t.Errorf("%s: got %v, want %v", c.name, got, c.want)
		}
	}
}

// reasonByTrial tries one more stream for a booking, at every tick and on every channel.
func reasonByTrial(p *Problem, r Result, b Booking) Reason {
	reason, duration := NoWindow, p.Durations[b.Title]
	for start := b.At; start <= b.At+min(b.MaxWait, b.DeclineCost); start++ {
		for channel := 1; channel <= p.Channels; channel++ {
			if !mayStart(p, b.Title, channel, start) {
				continue
			}
			reason = NoChannel
			taken := slices.ContainsFunc(r.Plan, func(s Stream) bool {
				return s.Channel == channel && s.Start < start+duration+p.Turnaround && start < s.Start+p.Durations[s.Title]+p.Turnaround
			})
			for i, o := range p.Outages {
				taken = taken || slices.Contains(r.Evaluation.OutageChannels[i], channel) && o.From < start+duration && start < o.To
			}
			for tick := start; tick < start+duration; tick++ {
				taken = taken || channelsLostAt(p, tick) >= p.Channels
			}
			if !taken {
				return NotWorthAStream
			}
		}
	}
	return reason
}

func TestEachDeclineHasItsReason(t *testing.T) {
	enginetest.Check(t, func(t *rapid.T) {
		p := randomLineup(t)
		for i := range p.Bookings {
			p.Bookings[i].DeclineCost = drawer{t}.between("decline_cost", 0, 8)
		}
		r := mustSolve(t, p, engine.Auto)
		var want []Decline
		for i, stream := range r.Evaluation.ServedBy {
			if stream == Unserved {
				want = append(want, Decline{Booking: i, Reason: reasonByTrial(p, r, p.Bookings[i])})
			}
		}
		if !slices.Equal(r.Evaluation.Declined, want) {
			t.Fatalf("%+v with %v: got %v, want %v", p, r.Plan, r.Evaluation.Declined, want)
		}
	})
}
