package handlers

import (
	"context"
	"net/http"

	"github.com/schedd/schedd/internal/engine"
	"github.com/schedd/schedd/internal/jobs"
	"github.com/schedd/schedd/internal/problem"
	"github.com/schedd/schedd/internal/problem/multicast"
)

func (s *Server) capacity() endpoint {
	in := reader[*multicast.CapacityRequest]{layout: multicast.Kind.Layout, shape: multicast.CapacityShape(), convert: multicast.ReadCapacity}
	return nowOrLater(admit(s, s.gate, in, s.capacityNow), submit(s, multicast.CapacityName, in))
}

func (s *Server) capacityNow(w http.ResponseWriter, r *http.Request, request *multicast.CapacityRequest) error {
	var capacity *multicast.Capacity
	err := s.onWorker(r, func(ctx context.Context) (err error) {
		capacity, err = request.Solve(ctx, s.Pool, nil)
		return err
	})
	if err == nil {
		s.send(w, http.StatusOK, jsonType, capacity.WriteJSON)
	}
	return err
}

// runCapacity is the work of a job that asks about capacity.
func runCapacity(ctx context.Context, task jobs.Task, pool *jobs.Pool, progress func(engine.Progress)) (jobs.Solved, error) {
	doc, err := documentOf(task, multicast.CapacityShape())
	if err != nil {
		return jobs.Solved{}, err
	}
	request, err := multicast.ReadCapacity(doc)
	if err != nil {
		return jobs.Solved{}, err
	}
	capacity, err := request.Solve(ctx, pool, progress)
	if err != nil {
		return jobs.Solved{}, err
	}
	body, err := problem.Gather(capacity.WriteJSON)
	return jobs.Solved{Body: body, Progress: capacity.Progress(), Interrupted: capacity.Interrupted}, err
}
