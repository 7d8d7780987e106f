package handlers

import (
	"cmp"
	"context"
	"io"
	"net/http"
	"strconv"
	"time"

	"github.com/go-chi/chi/v5"
	"github.com/go-json-experiment/json"

	"github.com/schedd/schedd/internal/engine"
	"github.com/schedd/schedd/internal/export"
	"github.com/schedd/schedd/internal/input"
	"github.com/schedd/schedd/internal/input/clock"
	"github.com/schedd/schedd/internal/jobs"
)

const (
	// maxWait is the longest that ?wait= holds a reply, below the usual proxy timeout.
	maxWait = 55 * time.Second
	// cancelWait is how long a cancel waits for the worker to store its best plan.
	cancelWait = 5 * time.Second
)

// jobView is the contract's Job.
type jobView struct {
	ID         string        `json:"id"`
	Problem    string        `json:"problem"`
	State      jobs.State    `json:"state"`
	Progress   *progressView `json:"progress"`
	Error      *string       `json:"error"`
	CreatedAt  *time.Time    `json:"created_at"`
	StartedAt  *time.Time    `json:"started_at"`
	FinishedAt *time.Time    `json:"finished_at"`
}

type progressView struct {
	Objective float64 `json:"objective"`
	Bound     float64 `json:"bound"`
	Gap       float64 `json:"gap"`
}

func viewOf(job jobs.Job) jobView {
	view := jobView{
		ID: job.ID, Problem: job.Problem, State: job.State, Error: orNull(job.Error),
		CreatedAt: orNull(job.CreatedAt), StartedAt: orNull(job.StartedAt), FinishedAt: orNull(job.FinishedAt),
	}
	if p := job.Progress; job.HasProgress {
		view.Progress = &progressView{Objective: p.Objective, Bound: p.Bound, Gap: engine.Gap(p.Objective, p.Bound)}
	}
	return view
}

func orNull[T comparable](value T) *T {
	if value == *new(T) {
		return nil
	}
	return &value
}

func (s *Server) sendJob(w http.ResponseWriter, status int, job jobs.Job) {
	s.send(w, status, jsonType, func(out io.Writer) error {
		return export.WriteJSON(out, func(w *export.JSONWriter) { w.Members(viewOf(job)) })
	})
}

// queueable is a request that can become a job.
type queueable interface {
	Validate() error
	Warnings() []string
	TimeLimit() time.Duration
}

// submit returns the endpoint that stores a valid request as a job of the named problem.
func submit[T queueable](s *Server, name string, in reader[T]) endpoint {
	type submission struct {
		request T
		body    []byte
	}
	withBody := reader[submission]{layout: in.layout, shape: in.shape, convert: func(doc *input.Document) (submission, error) {
		request, err := in.convert(doc)
		if err != nil {
			return submission{}, err
		}
		return submission{request: request, body: doc.JSON()}, nil
	}}
	return admit(s, s.jobGate, withBody, func(w http.ResponseWriter, r *http.Request, given submission) error {
		if err := given.request.Validate(); err != nil {
			return err
		}
		task := jobs.Task{Problem: name, Body: given.body, Warnings: given.request.Warnings()}
		return s.enqueue(w, r, task, given.request.TimeLimit())
	})
}

// enqueue stores a task, and answers with its job.
func (s *Server) enqueue(w http.ResponseWriter, r *http.Request, task jobs.Task, timeLimit time.Duration) error {
	key, err := s.idempotencyKey(r)
	if err != nil {
		return err
	}
	job, err := s.Jobs.Submit(r.Context(), jobs.Submission{Task: task, Owner: ownerOf(r), IdempotencyKey: key, TimeLimit: timeLimit})
	if err != nil {
		return err
	}
	notesOf(r).job = job.ID
	w.Header().Set("Location", "/v1/jobs/"+job.ID)
	w.Header().Set("Preference-Applied", "respond-async")
	s.sendJob(w, http.StatusAccepted, job)
	return nil
}

func (s *Server) listJobs(w http.ResponseWriter, r *http.Request) error {
	query := r.URL.Query()
	limit, _ := strconv.Atoi(query.Get("limit")) // The contract has checked it.
	page, next, err := s.Jobs.List(r.Context(), ownerOf(r), jobs.State(query.Get("state")), cmp.Or(limit, 50), query.Get("cursor"))
	if err != nil {
		return err
	}
	list := struct {
		Jobs       []jobView `json:"jobs"`
		NextCursor string    `json:"next_cursor,omitzero"`
	}{NextCursor: next}
	for _, job := range page {
		list.Jobs = append(list.Jobs, viewOf(job))
	}
	s.send(w, http.StatusOK, jsonType, func(out io.Writer) error { return json.MarshalWrite(out, list) })
	return nil
}

// jobEndpoint is an endpoint for one of the caller's jobs.
type jobEndpoint func(w http.ResponseWriter, r *http.Request, owner, id string) error

func onJob(serve jobEndpoint) endpoint {
	return func(w http.ResponseWriter, r *http.Request) error {
		id := chi.URLParam(r, "id")
		if !jobs.WellFormedID(id) {
			return jobs.ErrNotFound
		}
		notesOf(r).job = id
		w.Header().Set("Cache-Control", "no-store")
		return serve(w, r, ownerOf(r), id)
	}
}

func (s *Server) getJob(w http.ResponseWriter, r *http.Request, owner, id string) error {
	wait, err := waitOf(r)
	if err != nil {
		return err
	}
	return s.sendAfter(w, r, owner, id, wait)
}

func waitOf(r *http.Request) (time.Duration, error) {
	text := cmp.Or(r.URL.Query().Get("wait"), "0")
	if _, err := strconv.ParseFloat(text, 64); err == nil {
		text += "s"
	}
	wait, err := clock.ParseDuration(text)
	if err != nil {
		return 0, badParameter("wait", "%q %v", input.Excerpt(text), err)
	}
	return min(wait, maxWait), nil
}

// sendAfter answers with a job once it has ended, or as it is after wait. A
// replica that is draining, or holds too many replies, does not wait.
func (s *Server) sendAfter(w http.ResponseWriter, r *http.Request, owner, id string, wait time.Duration) error {
	if ticket, err := s.watchers.AdmitFor(callerOf(r)); err == nil {
		defer ticket.Release()
	} else {
		wait = 0
	}
	ctx, release := context.WithTimeout(r.Context(), wait)
	defer release()
	defer context.AfterFunc(s.serving, release)()
	job, err := s.Jobs.Await(ctx, owner, id)
	if err == nil {
		s.sendJob(w, http.StatusOK, job)
	}
	return err
}

func (s *Server) cancelJob(w http.ResponseWriter, r *http.Request, owner, id string) error {
	if err := s.Jobs.Cancel(r.Context(), owner, id); err != nil {
		return err
	}
	return s.sendAfter(w, r, owner, id, cancelWait)
}

func (s *Server) deleteJob(w http.ResponseWriter, r *http.Request, owner, id string) error {
	err := s.Jobs.Delete(r.Context(), owner, id)
	if err == nil {
		w.WriteHeader(http.StatusNoContent)
	}
	return err
}
