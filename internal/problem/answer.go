package problem

import (
	"context"
	"errors"
	"io"
	"time"

	"github.com/go-json-experiment/json/jsontext"

	"github.com/schedd/schedd/internal/engine"
	"github.com/schedd/schedd/internal/export"
	"github.com/schedd/schedd/internal/input"
)

// maxListed is the most violations, or causes of a conflict, that an answer lists.
const maxListed = 100

// Answer is the result of a solve.
type Answer struct {
	Outcome
	// Report is nil without a plan.
	Report Report
}

// Outcome is what every result has, in the user's units. The contract describes
// its fields.
type Outcome struct {
	Status       engine.Status `json:"status"`
	Objective    *float64      `json:"objective,omitzero"`
	Bound        *float64      `json:"bound,omitzero"`
	Gap          *float64      `json:"gap,omitzero"`
	StoppedBy    engine.Stop   `json:"stopped_by"`
	Algorithm    string        `json:"algorithm"`
	SolveSeconds float64       `json:"solve_seconds"`
	Unit         string        `json:"unit,omitzero"`
	Warnings     []string      `json:"warnings"`
	Detail       string        `json:"detail,omitzero"`
	Baseline     *Baseline     `json:"baseline,omitzero"`
	Conflict     *Conflict     `json:"conflict,omitzero"`
}

// Baseline is the objective of what people do without a solver.
type Baseline struct {
	Algorithm string  `json:"algorithm"`
	Objective float64 `json:"objective"`
}

// Conflict names the parts of a request that cannot all hold.
type Conflict struct {
	Detail   string    `json:"detail"`
	Shortage *Shortage `json:"shortage,omitzero"`
	Causes   []Cause   `json:"causes"`
}

// Shortage is a stretch of time that needs more channels than it has.
type Shortage struct {
	// From and To are spelled as the request spells its times.
	From   jsontext.Value `json:"from"`
	To     jsontext.Value `json:"to"`
	Needs  int            `json:"needs"`
	Has    int            `json:"has"`
	Enough bool           `json:"enough"`
}

// Cause is one part of a Conflict.
type Cause struct {
	Pointer string `json:"pointer"`
	ID      string `json:"id,omitzero"`
	Detail  string `json:"detail"`
}

// Solve runs a model's engine until it is done or ctx ends, and then answers with the best
// plan so far. Progress is in the user's units. An engine's refusal gives a *input.Error.
func Solve(ctx context.Context, m Model, options engine.Options) (*Answer, error) {
	began := time.Now()
	if progress := options.Progress; progress != nil {
		options.Progress = func(p engine.Progress) {
			progress(engine.Progress{Objective: m.UserUnits(p.Objective), Bound: m.UserUnits(p.Bound)})
		}
	}
	found, err := m.Search(ctx, options)
	if err != nil {
		return nil, AsInput(err)
	}
	a := &Answer{Outcome: Outcome{
		Status: found.Status, StoppedBy: found.StoppedBy, Algorithm: found.Algorithm, Detail: found.Detail, Conflict: found.Conflict,
		SolveSeconds: time.Since(began).Seconds(), Warnings: m.Warnings(), Unit: m.Unit(),
	}}
	if !found.Status.HasPlan() {
		return a, nil
	}
	objective, bound := m.UserUnits(found.Objective), m.UserUnits(found.Bound)
	a.Objective, a.Bound, a.Gap = &objective, &bound, new(engine.Gap(objective, bound))
	a.Report = found.Report
	if b := found.Baseline; b != nil {
		a.Baseline = &Baseline{Algorithm: b.Algorithm, Objective: m.UserUnits(b.Objective)}
	}
	return a, nil
}

// Result is an Answer whose plan has its problem's own type. Plan is nil without one.
type Result[P Report] struct {
	Outcome
	Plan P
}

// SolveFor is Solve for a model whose reports are of type P.
func SolveFor[P Report](ctx context.Context, m Model, options engine.Options) (Result[P], error) {
	answer, err := Solve(ctx, m, options)
	if err != nil {
		return Result[P]{}, err
	}
	plan, _ := answer.Report.(P)
	return Result[P]{Outcome: answer.Outcome, Plan: plan}, nil
}

// AsInput turns an engine's refusal into an error of the input.
func AsInput(err error) error {
	if refusal, ok := errors.AsType[*engine.Refusal](err); ok {
		return Invalid("/"+refusal.Field, "%s", refusal.Reason)
	}
	return err
}

// Invalid returns the error of a request that is wrong at a JSON pointer.
func Invalid(pointer, format string, args ...any) error {
	return input.Reject(input.Invalid, input.At(pointer, format, args...))
}

func (a *Answer) writeJSON(out io.Writer) error {
	return export.WriteJSON(out, func(w *export.JSONWriter) {
		w.Members(a.Outcome)
		if a.Report != nil {
			w.Key("plan").Object(func() { a.Report.WritePlan(w) })
			a.Report.WriteStatistics(w)
		}
	})
}

// Evaluation is the answer to a request with a plan.
type Evaluation struct {
	Verdict
	Report Report
}

// Verdict is what every evaluation has, in the user's units.
type Verdict struct {
	Valid      bool        `json:"valid"`
	Objective  float64     `json:"objective"`
	Unit       string      `json:"unit,omitzero"`
	Violations []Violation `json:"violations"`
	Warnings   []string    `json:"warnings"`
}

// Violation is a rule that a plan breaks.
type Violation struct {
	Rule    string `json:"rule"`
	Pointer string `json:"pointer"`
	Detail  string `json:"detail"`
}

// Evaluate checks and scores the plan of a model that has one.
func Evaluate(m Model) *Evaluation {
	objective, violations, report := m.Score()
	return &Evaluation{Report: report, Verdict: Verdict{
		Valid: len(violations) == 0, Objective: m.UserUnits(objective), Unit: m.Unit(),
		Violations: violations[:min(len(violations), maxListed)], Warnings: m.Warnings(),
	}}
}

// WriteJSON writes the evaluation.
func (e *Evaluation) WriteJSON(out io.Writer) error {
	return export.WriteJSON(out, func(w *export.JSONWriter) {
		w.Members(e.Verdict)
		e.Report.WriteStatistics(w)
	})
}
