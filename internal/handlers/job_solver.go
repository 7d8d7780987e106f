package handlers

import (
	"context"
	"errors"
	"io"
	"time"

	"github.com/schedd/schedd/internal/engine"
	"github.com/schedd/schedd/internal/export"
	"github.com/schedd/schedd/internal/input"
	"github.com/schedd/schedd/internal/jobs"
	"github.com/schedd/schedd/internal/metrics"
	"github.com/schedd/schedd/internal/problem"
	"github.com/schedd/schedd/internal/problem/multicast"
	"github.com/schedd/schedd/internal/problem/registry"
)

// JobSolver returns the work of a job: what a synchronous request does, from the
// stored request to the bytes of the result.
func JobSolver(pool *jobs.Pool, counters *metrics.Metrics) jobs.Solver {
	return func(ctx context.Context, task jobs.Task, progress func(engine.Progress)) (solved jobs.Solved, err error) {
		if task.Problem == multicast.CapacityName {
			solved, err = runCapacity(ctx, task, pool, progress)
		} else {
			solved, err = runSolve(ctx, task, pool, progress, counters)
		}
		if rejection, ok := errors.AsType[*input.Error](err); ok {
			err = jobs.Rejection(rejection.Error())
		}
		if err != nil {
			return jobs.Solved{}, err
		}
		return solved, nil
	}
}

func runSolve(ctx context.Context, task jobs.Task, pool *jobs.Pool, progress func(engine.Progress), counters *metrics.Metrics) (jobs.Solved, error) {
	kind, doc, err := storedRequest(task)
	if err != nil {
		return jobs.Solved{}, err
	}
	request, err := kind.Read(doc)
	if err != nil {
		return jobs.Solved{}, err
	}
	answer, err := request.Solve(ctx, pool, progress)
	if err != nil {
		return jobs.Solved{}, err
	}
	countSolve(counters, request, answer)

	body, err := problem.Gather(func(out io.Writer) error { return answer.Write(out, export.JSON) })
	solved := jobs.Solved{Body: body, Interrupted: answer.StoppedBy == engine.ByCancel}
	if answer.Status.HasPlan() {
		solved.Progress = &engine.Progress{Objective: *answer.Objective, Bound: *answer.Bound}
	}
	return solved, err
}

// storedRequest returns the kind of a job's problem, and its request.
func storedRequest(task jobs.Task) (*problem.Kind, *input.Document, error) {
	kind := registry.Named(task.Problem)
	if kind == nil {
		return nil, nil, jobs.Rejection("this release does not know the problem " + task.Problem)
	}
	doc, err := documentOf(task, kind.RequestShape())
	return kind, doc, err
}

// documentOf decodes a stored request, with the warnings that it was stored with.
func documentOf(task jobs.Task, shape *input.Shape) (*input.Document, error) {
	doc, err := input.DecodeBytes(task.Body, shape)
	if err != nil {
		return nil, err
	}
	for _, warning := range task.Warnings {
		doc.Warn(warning)
	}
	return doc, nil
}

func countSolve(counters *metrics.Metrics, request *problem.Request, answer *problem.Answer) {
	counters.Solved(request.Kind.Name, answer.Algorithm, string(answer.Status), time.Duration(answer.SolveSeconds*float64(time.Second)))
}
