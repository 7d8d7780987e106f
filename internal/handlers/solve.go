package handlers

import (
	"cmp"
	"context"
	"mime"
	"net/http"

	"github.com/schedd/schedd/internal/jobs"
	"github.com/schedd/schedd/internal/problems"
	"github.com/schedd/schedd/internal/wire"
)

const jsonType = "application/json"

// requestEndpoint answers a request that has been read.
type requestEndpoint func(http.ResponseWriter, *http.Request, *problems.Request) error

func (s *Server) solve(problem *problems.Problem) endpoint {
	now := s.admit(s.gate, problem, problem.RequestShape(), s.solveNow)
	later := s.admit(s.jobGate, problem, problem.RequestShape(), s.submit)
	return func(w http.ResponseWriter, r *http.Request) error {
		if prefersAsync(r) {
			return later(w, r)
		}
		return now(w, r)
	}
}

func (s *Server) solveNow(w http.ResponseWriter, r *http.Request, request *problems.Request) error {
	var answer *problems.Answer
	err := s.search(r, func(ctx context.Context) (err error) {
		answer, err = request.Solve(ctx, s.Pool, nil)
		return err
	})
	if answer != nil {
		countSolve(s.Metrics, request, answer)
		notesOf(r).algorithm, notesOf(r).outcome = answer.Algorithm, string(answer.Status)
	}
	if err == nil {
		s.send(w, http.StatusOK, jsonType, answer.WriteJSON)
	}
	return err
}

// search runs work on a worker, with a context that ends when the client leaves
// or the server must stop. It fails if the client has left.
func (s *Server) search(r *http.Request, work func(context.Context) error) error {
	ctx, release := context.WithCancel(r.Context())
	defer release()
	defer context.AfterFunc(s.solving, release)()
	return cmp.Or(s.Pool.Run(r.Context(), func() error { return work(ctx) }), r.Context().Err())
}

func (s *Server) evaluate(problem *problems.Problem) endpoint {
	return s.admit(s.gate, problem, problem.EvaluateShape(), func(w http.ResponseWriter, r *http.Request, request *problems.Request) error {
		var evaluation *problems.Evaluation
		err := s.Pool.Run(r.Context(), func() error {
			evaluation = request.Evaluate()
			return nil
		})
		if err == nil {
			s.send(w, http.StatusOK, jsonType, evaluation.WriteJSON)
		}
		return err
	})
}

// admit takes room for a request, reads it, and holds the room while serve answers.
func (s *Server) admit(gate *jobs.Gate, problem *problems.Problem, shape *wire.Shape, serve requestEndpoint) endpoint {
	return func(w http.ResponseWriter, r *http.Request) error {
		ticket, err := gate.Admit()
		if err != nil {
			return err
		}
		defer ticket.Release()
		doc, err := s.decode(w, r, ticket, shape)
		if err != nil {
			return err
		}
		request, err := problem.Read(doc)
		if err != nil {
			return err
		}
		return serve(w, r, request)
	}
}

func (s *Server) decode(w http.ResponseWriter, r *http.Request, ticket *jobs.Ticket, shape *wire.Shape) (*wire.Document, error) {
	if mediaType, _, _ := mime.ParseMediaType(r.Header.Get("Content-Type")); mediaType != jsonType {
		return nil, refuse(http.StatusUnsupportedMediaType, "add the header 'Content-Type: application/json'")
	}
	in, err := s.openBody(w, r, ticket)
	if err != nil {
		return nil, err
	}
	return wire.Decode(in, int(r.ContentLength), shape)
}
