package timetable

import (
	"math"
	"slices"

	"pgregory.net/rapid"

	"github.com/schedd/schedd/internal/engine"
	"github.com/schedd/schedd/internal/engine/arith"
	"github.com/schedd/schedd/internal/engine/pacing"
)

// drawer draws small problems with every rule at random.
type drawer struct {
	*rapid.T
	grid, span, longest int64
}

func (d drawer) between(label string, low, high int64) int64 {
	return rapid.Int64Range(low, high).Draw(d.T, label)
}

func (d drawer) sometimes(label string) bool { return rapid.IntRange(0, 3).Draw(d.T, label) == 2 }

func randomProblem(t *rapid.T, queues int, longest int64) *Problem {
	d := drawer{T: t, longest: longest}
	d.grid, d.span = d.between("grid", 1, 2), d.between("span", 3, 6*longest+int64(queues)*2)
	p := &Problem{Grid: d.grid, MaxStreams: engine.NoLimit, Classes: []Class{d.class(3)}}
	if d.sometimes("with classes") {
		p.Classes = []Class{d.class(2), d.class(1)}
		if d.sometimes("with a class that ends") {
			p.Classes = append(p.Classes, Class{Vacancies: []Vacancy{{From: math.MinInt64, Channels: 1}, {From: d.between("end", 0, d.span)}}})
		}
	}
	if d.sometimes("with a stream cost") {
		p.StreamCost = d.between("stream cost", 1, 20*longest)
	}
	if d.sometimes("with a cap") {
		p.MaxStreams = int64(queues) + d.between("spare", 0, 2)
	}
	impatient, optional := d.sometimes("with deadlines"), rapid.Bool().Draw(t, "with refusals")
	for range queues {
		p.Queues = append(p.Queues, d.queue(len(p.Classes), impatient, optional))
	}
	return p
}

func (d drawer) class(most int64) Class {
	channels := int(d.between("channels", 1, most))
	c := Class{Vacancies: []Vacancy{{From: math.MinInt64, Channels: channels}}}
	if d.sometimes("with an outage") {
		from := d.between("from", 0, d.span)
		c.Vacancies = append(c.Vacancies, Vacancy{From: from, Channels: channels - 1}, Vacancy{From: from + d.between("length", 1, d.longest), Channels: channels})
	}
	if d.sometimes("with a closure") {
		to := d.between("to", 0, d.span)
		c.Closures = []Closure{{From: to + d.between("overlap", 0, 2), To: to}}
	}
	return c
}

func (d drawer) queue(classes int, impatient, optional bool) Queue {
	q := Queue{Duration: d.between("duration", 1, d.longest), Pin: engine.NoLimit}
	at, samePatience := int64(0), d.between("usual patience", 0, 2*d.longest)
	for range d.between("groups", 1, 4) {
		at = arith.NextMultiple(at+d.between("gap", 0, d.span/3), d.grid)
		g := Group{At: at, Weight: 1<<d.between("weight", 0, 7) - 1, Latest: engine.NoLimit}
		g.Optional = optional && !d.sometimes("must be served")
		if g.Optional || impatient && d.sometimes("has a deadline") {
			g.Latest = at + samePatience
			if d.sometimes("has its own patience") {
				g.Latest = at + d.between("patience", 0, 2*d.longest)
			}
		}
		if g.Optional {
			g.Penalty = g.Weight * (g.Latest - at + d.between("regret", 0, 9))
		}
		q.Groups = AppendGroup(q.Groups, g)
	}
	if d.sometimes("with a pin") {
		q.Pin = at + d.between("pin", 1, d.span)
	}
	if classes > 1 && d.sometimes("on one class") {
		q.Classes = []int{int(d.between("class", 0, 1))}
	}
	if d.sometimes("with windows") {
		to := d.between("closes", 0, d.span)
		from := arith.NextMultiple(to+d.between("pause", 1, 3*d.longest), d.grid)
		q.Windows = []Span{{From: math.MinInt64, To: to}, {From: from, To: from + d.between("open", 0, 4*d.longest)}}
	}
	return q
}

// randomPart returns the first part of a randomProblem.
func randomPart(t *rapid.T, queues int, longest int64) *part {
	parts, _ := split(randomProblem(t, queues, longest), &pacing.Meter{})
	if len(parts) == 0 {
		t.Skip("the plan is obvious")
	}
	return &parts[0]
}

// randomPaths lays a part out on every tick and solves it under arbitrary prices, which it
// returns too. It returns nil if there is no model.
func randomPaths(t *rapid.T, p *part) (*paths, []int64) {
	m := newModel(&p.Problem, p.timelineAt(p.evenStarts(p.Grid)), &pacing.Meter{})
	if m == nil {
		return nil, nil
	}
	prices, price := make([]int64, len(m.capacity)), rapid.Int64Range(0, 200).Draw(t, "first price")
	for i := range prices {
		price = max(price+rapid.Int64Range(-12, 8).Draw(t, "change of price"), 0)
		prices[i] = price * m.unit / 2
	}
	if m.capped {
		prices = append(prices, rapid.Int64Range(0, 50).Draw(t, "price of the cap")*m.unit)
	}
	paths := newPaths(m, &pacing.Meter{}, engine.Options{})
	paths.solve(prices)
	return paths, prices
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
