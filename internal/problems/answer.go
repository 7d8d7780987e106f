package problems

import (
	"io"
	"time"

	"github.com/schedd/schedd/internal/engine"
	"github.com/schedd/schedd/internal/wire"
)

// maxListed is the most violations, or causes of a conflict, that an answer lists.
const maxListed = 100

// Answer is the result of a solve.
type Answer struct {
	Outcome
	report report // nil without a plan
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
	Detail string  `json:"detail"`
	Causes []Cause `json:"causes"`
}

// Cause is one part of a Conflict.
type Cause struct {
	Pointer string `json:"pointer"`
	ID      string `json:"id,omitzero"`
	Detail  string `json:"detail"`
}

func (r *Request) answer(found solution, took time.Duration) *Answer {
	a := &Answer{Outcome: Outcome{
		Status:       found.Status,
		StoppedBy:    found.StoppedBy,
		Algorithm:    found.Algorithm,
		SolveSeconds: took.Seconds(),
		Warnings:     r.doc.Warnings(),
		Unit:         r.unit(),
		Detail:       found.Detail,
		Conflict:     found.conflict,
	}}
	if !found.Status.HasPlan() {
		return a
	}
	objective, bound := r.model.userUnits(found.Objective), r.model.userUnits(found.Bound)
	a.Objective, a.Bound, a.Gap = &objective, &bound, new(engine.Gap(objective, bound))
	a.report = found.report
	if b := found.Baseline; b != nil {
		a.Baseline = &Baseline{Algorithm: b.Algorithm, Objective: r.model.userUnits(b.Objective)}
	}
	return a
}

func (a *Answer) writeJSON(out io.Writer) error {
	return wire.Write(out, func(w *wire.Writer) {
		w.Members(a.Outcome)
		if a.report != nil {
			w.Key("plan").Object(func() { a.report.writePlan(w) })
			a.report.writeStatistics(w)
		}
	})
}

// Evaluation is the answer to a request with a plan.
type Evaluation struct {
	Verdict
	report report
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

// WriteJSON writes the evaluation.
func (e *Evaluation) WriteJSON(out io.Writer) error {
	return wire.Write(out, func(w *wire.Writer) {
		w.Members(e.Verdict)
		e.report.writeStatistics(w)
	})
}
