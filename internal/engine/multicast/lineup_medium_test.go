package multicast

import (
	"context"
	"testing"

	"pgregory.net/rapid"

	"github.com/schedd/schedd/internal/engine"
)

// mediumLineup draws a problem that is beyond brute force, with each rule added up to three times.
func mediumLineup(t *rapid.T) *Problem {
	d := drawer{t}
	p := catalogue(d.upTo("titles", 8), 20+d.upTo("bookings", 150), d.between("span", 30, 400), d.between("shortest", 2, 30), d.upTo("channels", 12))
	p.Grid, p.StreamCost = d.between("grid", 1, 3), d.between("stream_cost", 0, 9)
	if d.upTo("with max_wait", 4) == 4 {
		withMaxWait(p, d.between("max_wait", 10, 90))
	}
	for range d.upTo("loose outages", 4) - 1 {
		from := d.near(p)
		p.Outages = append(p.Outages, Outage{From: from, To: from + d.between("length", 1, 40), Channels: d.upTo("lost", 3)})
	}
	for title := range min(d.upTo("loose pins", 4)-1, len(p.Durations)) {
		p.Pinned = append(p.Pinned, Pin{Title: title, Start: d.near(p)})
	}
	for _, rule := range lineupRules {
		for range d.upTo(rule.name, 4) - 1 {
			rule.add(d, p)
		}
	}
	return p
}

// Solve checks its own plans and bounds, so a fault shows as an error, or as one solve's bound
// above another's plan.
func TestMediumLineupsAgreeAcrossEffortsAndHints(t *testing.T) {
	const problems, littleWork, moreWork = 150, 3e4, 1e6
	for seed := range problems {
		p := rapid.Custom(mediumLineup).Example(seed)
		solve := func(work int64) Result {
			r, err := Solve(context.Background(), p, engine.Options{MaxWork: work})
			if err != nil {
				t.Fatalf("problem %d: %v", seed, err)
			}
			return r
		}
		first := solve(littleWork)
		if first.Status.HasPlan() {
			p.Hint = append(Plan{}, first.Plan...)
		}
		second := solve(moreWork)
		switch {
		case first.Status == engine.Infeasible && second.Status.HasPlan(),
			first.Status.HasPlan() && (!second.Status.HasPlan() || !second.Hint.Valid || second.Objective > first.Objective),
			second.Status.HasPlan() && first.Bound > second.Objective:
			t.Fatalf("problem %d: %+v, then %+v with %+v", seed, first.Outcome, second.Outcome, second.Hint)
		}
		p.NotBefore, p.Turnaround = p.Bookings[0].At, p.Turnaround+1
		if third := solve(littleWork); third.Status.HasPlan() && third.Objective < second.Bound {
			t.Fatalf("problem %d: %+v, then under tighter rules %+v", seed, second.Outcome, third.Outcome)
		}
	}
}
