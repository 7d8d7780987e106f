package problem

import (
	"context"
	"time"

	"github.com/schedd/schedd/internal/engine"
	"github.com/schedd/schedd/internal/input"
	"github.com/schedd/schedd/internal/input/clock"
)

// MaxTimeLimit is the longest time_limit.
const MaxTimeLimit = time.Hour

// Request is a user's request of any kind, decoded and ready to run. It does not hold
// the document.
type Request struct {
	Kind    *Kind
	Options engine.Options
	Model   Model
	// assumed holds the warnings of decoding, which come before the model's.
	assumed []string
}

// Read converts a document of the kind's RequestShape or EvaluateShape. Bad input
// gives a *input.Error.
func (k *Kind) Read(doc *input.Document) (*Request, error) {
	if plan, ok := doc.Root().Object("plan"); ok {
		return k.read(doc, &plan)
	}
	return k.read(doc, nil)
}

func (k *Kind) read(doc *input.Document, plan *input.Object) (*Request, error) {
	options := DecodeOptions(doc.Root())
	model, err := k.Decode(doc, plan)
	if err != nil {
		return nil, err
	}
	return &Request{Kind: k, Options: options, Model: model, assumed: doc.Warnings()}, nil
}

// DecodeOptions reads the fields that every request has.
func DecodeOptions(root input.Object) engine.Options {
	return engine.Options{
		Algorithm: root.Value("algorithm").Text(),
		TimeLimit: decodeTimeLimit(root.Value("time_limit")),
		GapLimit:  root.Value("gap_limit").Float(),
		Seed:      uint64(root.Value("seed").Int()),
	}
}

func decodeTimeLimit(v input.Value) time.Duration {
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

// Warnings returns what was assumed about the input.
func (r *Request) Warnings() []string { return input.JoinWarnings(r.assumed, r.Model.Warnings()) }

// TimeLimit returns how long a solve may take.
func (r *Request) TimeLimit() time.Duration { return r.Options.TimeLimit }

// Validate returns the refusal, if any, that Solve would give before it searches.
func (r *Request) Validate() error { return AsInput(r.Model.Validate(r.Options.Name())) }

// Solve is the package's Solve, within the request's time limit. cores and progress may be nil.
func (r *Request) Solve(ctx context.Context, cores engine.Cores, progress func(engine.Progress)) (*Answer, error) {
	ctx, release := context.WithTimeout(ctx, r.TimeLimit())
	defer release()
	options := r.Options
	options.Cores, options.Progress = cores, progress
	answer, err := Solve(ctx, r.Model, options)
	if err != nil {
		return nil, err
	}
	answer.Warnings = r.Warnings()
	return answer, nil
}

// Evaluate checks and scores the plan of a request that has one.
func (r *Request) Evaluate() *Evaluation {
	evaluation := Evaluate(r.Model)
	evaluation.Warnings = r.Warnings()
	return evaluation
}
