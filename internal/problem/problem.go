// Package problem holds what the four problems share: the Model interface, answers,
// and the units of time and weight.
//
// Each problem is a subpackage with the same files:
//
//	request.go   the Request, in the user's units, which Go code can build, and Solve
//	decode.go    a document to a Request; nothing else reads a field by its name
//	compile.go   a Request to the engine's whole ticks, as a Model
//	report.go    an evaluated plan, for Go code to read and for each format to write
//	explain.go   conflicts and violations, in words
//	columns.go   the columns of its table
//
// Package registry lists them, so routes, jobs and the command line know none by name.
package problem

import (
	"context"
	"sync"

	"github.com/schedd/schedd/api"
	"github.com/schedd/schedd/internal/engine"
	"github.com/schedd/schedd/internal/export"
	"github.com/schedd/schedd/internal/input"
	"github.com/schedd/schedd/internal/input/table"
)

// Kind is one of the problems, as routes, jobs and the command line see it.
type Kind struct {
	// Name is the last part of the route.
	Name string
	// Layout describes its main list as a table.
	Layout table.Layout
	// Decode compiles a request, with the plan to evaluate unless that is nil. It fails
	// with the document's faults, if there are any.
	Decode func(doc *input.Document, plan *input.Object) (Model, error)
	// The shapes of a request to solve, of one with a plan, and of the plan alone.
	RequestShape, EvaluateShape, PlanShape func() *input.Shape
}

// Shape returns a function that compiles a schema of the contract when it is first needed.
func Shape(schema string) func() *input.Shape {
	return sync.OnceValue(func() *input.Shape { return input.Compile(api.Schema(schema)) })
}

// Model is a request in an engine's terms, with what it takes to word the answer.
// It serves one solve at a time.
type Model interface {
	// Validate returns the *engine.Refusal that Search would give before it starts.
	Validate(algorithm string) error
	// Search runs the engine. Its numbers are in the engine's units.
	Search(ctx context.Context, options engine.Options) (Solution, error)
	// Score evaluates the plan that came with the request, in the engine's units.
	Score() (objective float64, violations []Violation, r Report)
	// UserUnits converts an objective or a bound.
	UserUnits(objective float64) float64
	// Unit names the unit of waits and of the objective, or is empty for bare numbers.
	Unit() string
	// Formats returns the forms that a result can take.
	Formats() []export.Format
	// Warnings returns what compiling and solving have assumed so far.
	Warnings() []string
}

// Defaults gives a Model that embeds it bare numbers, the formats that every problem
// has, and a place for its warnings.
type Defaults struct{ input.Notes }

// UserUnits implements Model.
func (*Defaults) UserUnits(objective float64) float64 { return objective }

// Unit implements Model.
func (*Defaults) Unit() string { return "" }

// Formats implements Model.
func (*Defaults) Formats() []export.Format {
	return []export.Format{export.JSON, export.CSV, export.SVG, export.CSVExcel}
}

// Solution has a Report if its status has a plan, and a Conflict if it is infeasible.
type Solution struct {
	engine.Outcome
	Report   Report
	Conflict *Conflict
}

// Report is an evaluated plan, in the user's terms.
type Report interface {
	// WritePlan writes the members of the plan object.
	WritePlan(w *export.JSONWriter)
	// WriteStatistics writes the members that results and evaluations share.
	WriteStatistics(w *export.JSONWriter)
	// Summary says in a sentence what the plan means for those who wait.
	Summary() string
	Table() export.Table
	Chart() export.Chart
}
