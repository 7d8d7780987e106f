package handlers

import (
	"io"
	"net/http"

	"github.com/schedd/schedd/internal/export"
	"github.com/schedd/schedd/internal/jobs"
	"github.com/schedd/schedd/internal/problem/multicast"
)

func (s *Server) jobResult(w http.ResponseWriter, r *http.Request, owner, id string) error {
	job, err := s.Jobs.Get(r.Context(), owner, id)
	if err != nil {
		return err
	}
	if job.ResultSize == 0 {
		return noResult(job)
	}
	ticket, err := s.jobGate.Admit()
	if err != nil {
		return err
	}
	defer ticket.Release()
	if err := ticket.Reserve(min(job.ResultSize, s.MaxBody)); err != nil {
		return err
	}
	result, err := s.Jobs.Result(r.Context(), job)
	if err != nil {
		return err
	}
	if job.Problem == multicast.CapacityName {
		if _, err := formatOf(r, []export.Format{export.JSON}); err != nil {
			return err
		}
	} else if format, _ := formatOf(r, export.Formats); format != export.JSON {
		return s.sendRestored(w, r, id, result)
	}
	s.send(w, http.StatusOK, jsonType, func(out io.Writer) error {
		_, err := out.Write(result)
		return err
	})
	return nil
}

// sendRestored writes a stored result in another form. It takes no worker, so
// that a picture can be had while all are busy.
func (s *Server) sendRestored(w http.ResponseWriter, r *http.Request, id string, result []byte) error {
	task, err := s.Jobs.Task(r.Context(), id)
	if err != nil {
		return err
	}
	kind, doc, err := storedRequest(task)
	if err != nil {
		return err
	}
	request, answer, err := kind.Restore(doc, result)
	if err != nil {
		return err
	}
	format, err := formatOf(r, request.Model.Formats())
	if err != nil {
		return err
	}
	return s.sendAnswer(w, request, answer, format)
}

func noResult(job jobs.Job) error {
	switch job.State {
	case jobs.Failed:
		return refuse(http.StatusConflict, "the job failed: %s", job.Error)
	case jobs.Cancelled:
		return refuse(http.StatusConflict, "the job was cancelled before it ran, so it has no result")
	}
	return refuse(http.StatusConflict, "the job is %s; wait for it with GET /v1/jobs/%s?wait=20s", job.State, job.ID)
}
