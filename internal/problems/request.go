package problems

import (
	"context"
	"errors"
	"time"

	"github.com/schedd/schedd/internal/clock"
	"github.com/schedd/schedd/internal/engine"
	"github.com/schedd/schedd/internal/wire"
)

// MaxTimeLimit is the longest time_limit.
const MaxTimeLimit = time.Hour

// Request is a valid request, ready to run.
type Request struct {
	Problem   *Problem
	TimeLimit time.Duration

	doc     *wire.Document
	model   model
	options engine.Options
}

// Read converts a document of the problem's RequestShape or EvaluateShape. Bad
// input gives a *wire.Error.
func (p *Problem) Read(doc *wire.Document) (*Request, error) {
	if plan, ok := doc.Root().Object("plan"); ok {
		return p.readWith(doc, &plan)
	}
	return p.readWith(doc, nil)
}

func (p *Problem) readWith(doc *wire.Document, plan *wire.Object) (*Request, error) {
	root := doc.Root()
	r := &Request{
		Problem:   p,
		TimeLimit: readTimeLimit(root.Value("time_limit")),
		doc:       doc,
		model:     p.read(doc, plan),
		options: engine.Options{
			Algorithm: root.Value("algorithm").Text(),
			GapLimit:  root.Value("gap_limit").Float(),
			Seed:      uint64(root.Value("seed").Int()),
		},
	}
	if err := doc.Err(); err != nil {
		return nil, err
	}
	return r, nil
}

func readTimeLimit(v wire.Value) time.Duration {
	limit, err := time.Duration(v.Float()*float64(time.Second)), error(nil)
	if v.IsText() {
		limit, err = clock.ParseDuration(v.Text())
	}
	if err != nil {
		v.Reject("%s %v", v, err)
	} else if limit <= 0 || limit > MaxTimeLimit {
		v.Reject("must be more than 0 and at most an hour, not %s", v)
	}
	return limit
}

// Body returns the request as JSON.
func (r *Request) Body() []byte { return r.doc.Body() }

// Warnings returns what was assumed about the input.
func (r *Request) Warnings() []string { return r.doc.Warnings() }

func (r *Request) unit() string {
	if m, ok := r.model.(timed); ok {
		return m.unit()
	}
	return ""
}

// Solve runs the solver for at most the request's time limit. If ctx ends first,
// the answer is the best plan so far. cores and progress may be nil; progress is
// in the user's units. A solver's refusal gives a *wire.Error.
func (r *Request) Solve(ctx context.Context, cores engine.Cores, progress func(engine.Progress)) (*Answer, error) {
	began := time.Now()
	ctx, release := context.WithTimeout(ctx, r.TimeLimit)
	defer release()

	options := r.options
	options.Cores = cores
	if progress != nil {
		options.Progress = func(p engine.Progress) {
			progress(engine.Progress{Objective: r.model.userUnits(p.Objective), Bound: r.model.userUnits(p.Bound)})
		}
	}
	found, err := r.model.solve(ctx, options)
	if err != nil {
		return nil, asInput(err)
	}
	return r.answer(found, time.Since(began)), nil
}

// Check returns the refusal, if any, that Solve would give before it searches.
// That takes time in proportion to the request, so it is skipped for engine.Auto.
func (r *Request) Check() error {
	if r.options.Name() == engine.Auto {
		return nil
	}
	ended, end := context.WithCancel(context.Background())
	end()
	_, err := r.model.solve(ended, r.options)
	return asInput(err)
}

// asInput turns a solver's refusal into an error of the input.
func asInput(err error) error {
	var refusal *engine.Refusal
	if errors.As(err, &refusal) {
		return wire.Reject(wire.Invalid, wire.At("/"+refusal.Field, "%s", refusal.Reason))
	}
	return err
}

// Evaluate checks and scores the plan of a request that has one.
func (r *Request) Evaluate() *Evaluation {
	objective, violations, report := r.model.evaluate()
	return &Evaluation{
		Verdict: Verdict{
			Valid:      len(violations) == 0,
			Objective:  r.model.userUnits(objective),
			Unit:       r.unit(),
			Violations: violations[:min(len(violations), maxListed)],
			Warnings:   r.doc.Warnings(),
		},
		report: report,
	}
}
