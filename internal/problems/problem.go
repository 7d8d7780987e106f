// Package problems stands between the wire and the solvers. It converts a user's
// names, numbers and times into a solver's whole ticks, and its plans back.
//
// All lists the problems. Routes, jobs and the command line read that table and
// know no problem by name.
package problems

import (
	"context"
	"strings"
	"sync"

	"github.com/schedd/schedd/api"
	"github.com/schedd/schedd/internal/engine"
	"github.com/schedd/schedd/internal/export"
	"github.com/schedd/schedd/internal/table"
	"github.com/schedd/schedd/internal/wire"
)

// All is the table of problems.
var All = []*Problem{
	{Name: "multicast", Layout: multicastLayout, read: readMulticast},
	{Name: "allocation", Layout: allocationLayout, read: readAllocation},
	{Name: "pull", Layout: pullLayout, read: readPull},
	{Name: "carousel", Layout: carouselLayout, read: readCarousel},
}

// Problem is one kind of request. For a Name of "pull", the contract must have
// the schemas PullRequest, PullEvaluateRequest and PullPlan.
type Problem struct {
	// Name is the last part of the route.
	Name string
	// Layout describes its main list as a table.
	Layout table.Layout

	// read converts a request, and a plan if there is one to evaluate. It reports
	// faults to the document.
	read func(doc *wire.Document, plan *wire.Object) model

	shapes sync.Map // by schema suffix
}

// Named returns the problem of that name, or nil.
func Named(name string) *Problem {
	for _, p := range All {
		if p.Name == name {
			return p
		}
	}
	return nil
}

// RequestShape returns the shape of a request to solve.
func (p *Problem) RequestShape() *wire.Shape { return p.shape("Request") }

// EvaluateShape returns the shape of a request with a plan.
func (p *Problem) EvaluateShape() *wire.Shape { return p.shape("EvaluateRequest") }

func (p *Problem) shape(suffix string) *wire.Shape {
	shape, ok := p.shapes.Load(suffix)
	if !ok {
		shape = wire.Compile(api.Schema(strings.ToUpper(p.Name[:1]) + p.Name[1:] + suffix))
		p.shapes.Store(suffix, shape)
	}
	return shape.(*wire.Shape)
}

// model is a request in a solver's terms, with what it takes to word the answer.
type model interface {
	// solve runs the solver. Its numbers are in the solver's units.
	solve(ctx context.Context, options engine.Options) (solution, error)
	// evaluate scores the plan that came with the request.
	evaluate() (objective float64, violations []Violation, r report)
	// userUnits converts an objective or a bound.
	userUnits(objective float64) float64
}

// timed is a model whose waits may be real time.
type timed interface {
	// unit names the unit of waits and of the objective, or is empty for bare numbers.
	unit() string
}

// solution has a report if its status has a plan, and a conflict if it is infeasible.
type solution struct {
	engine.Outcome
	report   report
	conflict *Conflict
}

// report is an evaluated plan, in the user's terms.
type report interface {
	// writePlan writes the members of the plan object.
	writePlan(w *wire.Writer)
	// writeStatistics writes the members that results and evaluations share.
	writeStatistics(w *wire.Writer)
	// summary says in a sentence what the plan means for those who wait.
	summary() string
	table() export.Table
	chart() export.Chart
}
