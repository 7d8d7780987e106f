package timetable

import (
	"context"
	"math"
	"slices"

	"pgregory.net/rapid"

	"github.com/schedd/schedd/internal/engine"
	"github.com/schedd/schedd/internal/engine/arith"
	"github.com/schedd/schedd/internal/engine/pacing"
)

// randomPart returns the first part of a randomProblem.
func randomPart(t *rapid.T, queues int, longest int64) *part {
	parts, _ := split(randomProblem(t, queues, longest), &pacing.Meter{})
	if len(parts) == 0 {
		t.Skip("the plan is obvious")
	}
	return &parts[0]
}

// randomProblem draws a problem with every rule at random. With many queues they all
// last equally long, so that they share shortcuts.
func randomProblem(t *rapid.T, queues int, longest int64) *Problem {
	between := func(label string, low, high int64) int64 { return rapid.Int64Range(low, high).Draw(t, label) }
	sometimes := func(label string) bool { return rapid.IntRange(0, 3).Draw(t, label) == 2 }
	channels, span := int(between("channels", 1, 3)), between("span", 3, 6*longest+int64(queues)*2)
	p := &Problem{Grid: between("grid", 1, 2), MaxStreams: Unlimited, Vacancies: []Vacancy{{From: math.MinInt64, Channels: channels}}}
	if sometimes("with an outage") {
		from := between("from", 0, span)
		p.Vacancies = append(p.Vacancies, Vacancy{From: from, Channels: channels - 1}, Vacancy{From: from + between("length", 1, longest), Channels: channels})
	}
	if sometimes("with a stream cost") {
		p.StreamCost = between("stream cost", 1, 20*longest)
	}
	if sometimes("with a cap") {
		p.MaxStreams = int64(queues) + between("spare", 0, 2)
	}
	impatient := sometimes("with deadlines")
	for range queues {
		q := Queue{Duration: longest, Pin: Never}
		if queues < leastSharers {
			q.Duration = between("duration", 1, longest)
		}
		at := int64(0)
		for range between("groups", 1, 4) {
			at = arith.NextMultiple(at+between("gap", 0, span/3), p.Grid)
			g := Group{At: at, Weight: 1<<between("weight", 0, 7) - 1, Latest: Never}
			if impatient && sometimes("has a deadline") {
				g.Latest = at + between("patience", 0, 2*longest)
			}
			q.Groups = AppendGroup(q.Groups, g)
		}
		if sometimes("with a pin") {
			q.Pin = at + between("pin", 1, span)
		}
		p.Queues = append(p.Queues, q)
	}
	return p
}

// randomPaths lays a part out and solves it under arbitrary prices. It returns nil
// if there is no model.
func randomPaths(t *rapid.T, p *part, slots []slot) *paths {
	m := newModel(&p.Problem, slots, false, &pacing.Meter{})
	if m == nil {
		return nil
	}
	prices, price := make([]int64, len(slots)+1), rapid.Int64Range(0, 200).Draw(t, "first price")
	for i := range prices {
		price = max(price+rapid.Int64Range(-12, 8).Draw(t, "change of price"), 0)
		prices[i] = price * m.unit / 2
	}
	paths := newPaths(m, &pacing.Meter{}, engine.Options{})
	paths.solve(prices)
	return paths
}

// optimumOf returns a part's least cost, or Never. The multicast package holds
// Search against brute force.
func optimumOf(t *rapid.T, p *part) int64 {
	answer := Search(context.Background(), &p.Problem, Brief{Known: Never}, engine.Options{})
	if answer.Stop != engine.ByProof {
		t.Fatalf("%+v: the search ended with %+v", p.Problem, answer)
	}
	if answer.Infeasible {
		return Never
	}
	return answer.Bound
}

// delayed returns a problem whose groups from a tick on are later by a shift.
func delayed(p Problem, from, shift int64) *Problem {
	p.Queues = slices.Clone(p.Queues)
	for q := range p.Queues {
		groups := slices.Clone(p.Queues[q].Groups)
		for i := range groups {
			if groups[i].At >= from {
				groups[i].At += shift
			}
		}
		p.Queues[q].Groups = groups
	}
	return &p
}
