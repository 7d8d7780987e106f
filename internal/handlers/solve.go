package handlers

import (
	"cmp"
	"context"
	"net/http"

	"github.com/schedd/schedd/internal/jobs"
	"github.com/schedd/schedd/internal/problem"
)

func (s *Server) solve(kind *problem.Kind) endpoint {
	in := reader[*problem.Request]{layout: kind.Layout, shape: kind.RequestShape(), convert: kind.Read}
	return nowOrLater(admit(s, s.gate, in, s.solveNow), submit(s, kind.Name, in))
}

// nowOrLater chooses between an answer and a job, as the client prefers.
func nowOrLater(now, later endpoint) endpoint {
	return func(w http.ResponseWriter, r *http.Request) error {
		if prefersAsync(r) {
			return later(w, r)
		}
		return now(w, r)
	}
}

func (s *Server) solveNow(w http.ResponseWriter, r *http.Request, request *problem.Request) error {
	format, err := formatOf(r, request.Model.Formats())
	if err != nil {
		return err
	}
	var answer *problem.Answer
	err = s.onWorker(r, func(ctx context.Context) (err error) {
		answer, err = request.Solve(ctx, s.Pool, nil)
		return err
	})
	if answer != nil {
		countSolve(s.Metrics, request, answer)
		notesOf(r).algorithm, notesOf(r).outcome = answer.Algorithm, string(answer.Status)
	}
	if err != nil {
		return err
	}
	return s.sendAnswer(w, request, answer, format)
}

func (s *Server) evaluate(kind *problem.Kind) endpoint {
	in := reader[*problem.Request]{layout: kind.Layout, shape: kind.EvaluateShape(), convert: kind.Read}
	return admit(s, s.gate, in, func(w http.ResponseWriter, r *http.Request, request *problem.Request) error {
		var evaluation *problem.Evaluation
		err := s.onWorker(r, func(context.Context) error {
			evaluation = request.Evaluate()
			return nil
		})
		if err == nil {
			s.send(w, http.StatusOK, jsonType, evaluation.WriteJSON)
		}
		return err
	})
}

// onWorker runs work in the pool, with a context that ends when the client leaves
// or the server must stop. It fails if the client has left.
func (s *Server) onWorker(r *http.Request, work func(context.Context) error) error {
	ctx, release := context.WithCancel(r.Context())
	defer release()
	defer context.AfterFunc(s.solving, release)()
	return cmp.Or(s.Pool.Run(r.Context(), jobs.Solves, callerOf(r), func() error { return work(ctx) }), r.Context().Err())
}
