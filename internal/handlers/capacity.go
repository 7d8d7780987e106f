package handlers

import (
	"context"
	"net/http"

	"github.com/schedd/schedd/internal/engine"
	"github.com/schedd/schedd/internal/jobs"
	"github.com/schedd/schedd/internal/problems"
)

func (s *Server) capacity() endpoint {
	in := reader[*problems.CapacityRequest]{layout: problems.Multicast.Layout, shape: problems.CapacityShape(), convert: problems.ReadCapacity}
	return nowOrLater(admit(s, s.gate, in, s.capacityNow), admit(s, s.jobGate, in, s.submitCapacity))
}

func (s *Server) capacityNow(w http.ResponseWriter, r *http.Request, request *problems.CapacityRequest) error {
	var capacity *problems.Capacity
	err := s.onWorker(r, func(ctx context.Context) (err error) {
		capacity, err = request.Solve(ctx, s.Pool, nil)
		return err
	})
	if err == nil {
		s.send(w, http.StatusOK, jsonType, capacity.WriteJSON)
	}
	return err
}

func (s *Server) submitCapacity(w http.ResponseWriter, r *http.Request, request *problems.CapacityRequest) error {
	if err := request.Check(); err != nil {
		return err
	}
	task := jobs.Task{Problem: problems.CapacityName, Body: request.Body(), Warnings: request.Warnings()}
	return s.enqueue(w, r, task, request.TimeLimit())
}

// runCapacity is the work of a job that asks about capacity.
func runCapacity(ctx context.Context, task jobs.Task, pool *jobs.Pool, progress func(engine.Progress)) (jobs.Solved, error) {
	doc, err := documentOf(task, problems.CapacityShape())
	if err != nil {
		return jobs.Solved{}, err
	}
	request, err := problems.ReadCapacity(doc)
	if err != nil {
		return jobs.Solved{}, err
	}
	capacity, err := request.Solve(ctx, pool, progress)
	if err != nil {
		return jobs.Solved{}, err
	}
	body, err := problems.Gather(capacity.WriteJSON)
	return jobs.Solved{Body: body, Progress: capacity.Progress(), Interrupted: capacity.Interrupted}, err
}
