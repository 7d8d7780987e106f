package handlers

import (
	"context"
	"errors"
	"io"
	"time"

	"github.com/schedd/schedd/internal/engine"
	"github.com/schedd/schedd/internal/export"
	"github.com/schedd/schedd/internal/jobs"
	"github.com/schedd/schedd/internal/metrics"
	"github.com/schedd/schedd/internal/problems"
	"github.com/schedd/schedd/internal/wire"
)

// JobSolver returns the work of a job: what a synchronous request does, from the
// stored request to the bytes of the result.
func JobSolver(pool *jobs.Pool, registry *metrics.Metrics) jobs.Solver {
	return func(ctx context.Context, task jobs.Task, progress func(engine.Progress)) (solved jobs.Solved, err error) {
		if task.Problem == problems.CapacityName {
			solved, err = runCapacity(ctx, task, pool, progress)
		} else {
			solved, err = runSolve(ctx, task, pool, progress, registry)
		}
		if input, ok := errors.AsType[*wire.Error](err); ok {
			err = jobs.Rejection(input.Error())
		}
		if err != nil {
			return jobs.Solved{}, err
		}
		return solved, nil
	}
}

func runSolve(ctx context.Context, task jobs.Task, pool *jobs.Pool, progress func(engine.Progress), registry *metrics.Metrics) (jobs.Solved, error) {
	request, err := requestOf(task)
	if err != nil {
		return jobs.Solved{}, err
	}
	answer, err := request.Solve(ctx, pool, progress)
	if err != nil {
		return jobs.Solved{}, err
	}
	countSolve(registry, request, answer)

	body, err := problems.Gather(func(out io.Writer) error { return answer.Write(out, export.JSON) })
	solved := jobs.Solved{Body: body, Interrupted: answer.StoppedBy == engine.ByCancel}
	if answer.Status.HasPlan() {
		solved.Progress = &engine.Progress{Objective: *answer.Objective, Bound: *answer.Bound}
	}
	return solved, err
}

func requestOf(task jobs.Task) (*problems.Request, error) {
	problem := problems.Named(task.Problem)
	if problem == nil {
		return nil, jobs.Rejection("this release does not know the problem " + task.Problem)
	}
	doc, err := documentOf(task, problem.RequestShape())
	if err != nil {
		return nil, err
	}
	return problem.Read(doc)
}

// documentOf decodes a stored request, with the warnings that it was stored with.
func documentOf(task jobs.Task, shape *wire.Shape) (*wire.Document, error) {
	doc, err := wire.DecodeBytes(task.Body, shape)
	if err != nil {
		return nil, err
	}
	for _, warning := range task.Warnings {
		doc.Warn(warning)
	}
	return doc, nil
}

func countSolve(registry *metrics.Metrics, request *problems.Request, answer *problems.Answer) {
	registry.Solved(request.Problem.Name, answer.Algorithm, string(answer.Status), time.Duration(answer.SolveSeconds*float64(time.Second)))
}
