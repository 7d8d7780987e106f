package handlers

import (
	"mime"
	"net/http"
	"time"

	"github.com/schedd/schedd/internal/jobs"
	"github.com/schedd/schedd/internal/problems"
	"github.com/schedd/schedd/internal/wire"
)

const jsonType = "application/json"

func (s *Server) solve(problem *problems.Problem) endpoint {
	return s.admit(problem, problem.RequestShape(), func(w http.ResponseWriter, r *http.Request, request *problems.Request) error {
		var answer *problems.Answer
		err := s.Pool.Run(r.Context(), func() (err error) {
			answer, err = request.Solve(r.Context(), s.Pool, nil)
			return err
		})
		if err != nil {
			return err
		}
		s.Metrics.Solved(problem.Name, answer.Algorithm, string(answer.Status), time.Duration(answer.SolveSeconds*float64(time.Second)))
		*notesOf(r) = notes{algorithm: answer.Algorithm, outcome: string(answer.Status)}
		if err := r.Context().Err(); err != nil {
			return err
		}
		s.send(w, http.StatusOK, jsonType, answer.WriteJSON)
		return nil
	})
}

func (s *Server) evaluate(problem *problems.Problem) endpoint {
	return s.admit(problem, problem.EvaluateShape(), func(w http.ResponseWriter, r *http.Request, request *problems.Request) error {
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
func (s *Server) admit(problem *problems.Problem, shape *wire.Shape, serve func(http.ResponseWriter, *http.Request, *problems.Request) error) endpoint {
	return func(w http.ResponseWriter, r *http.Request) error {
		ticket, err := s.gate.Admit()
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
