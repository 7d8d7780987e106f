package handlers

import (
	"context"
	"fmt"
	"net/http"
	"time"

	"github.com/go-json-experiment/json"

	"github.com/schedd/schedd/internal/jobs"
)

// keepAlive is how often a quiet event stream sends a comment, so that proxies
// keep it open.
const keepAlive = 10 * time.Second

// finalEventID marks the event with a final state. No other event needs an id.
const finalEventID = "end"

// jobEvents streams a job's changes as server-sent events. Each carries the whole
// job, so a client that reconnects, to any replica, has missed nothing it needs.
func (s *Server) jobEvents(w http.ResponseWriter, r *http.Request, owner, id string) error {
	ticket, err := s.watchers.AdmitFor(callerOf(r))
	if err != nil {
		return err
	}
	defer ticket.Release()
	ctx, release := context.WithCancel(r.Context())
	defer release()
	defer context.AfterFunc(s.serving, release)()

	control := http.NewResponseController(w)
	var last jobs.Job
	for job, err := range s.Jobs.Watch(ctx, owner, id, keepAlive) {
		if last.ID == "" {
			if err != nil {
				return err
			}
			// EventSource reconnects whenever a stream ends, until it is answered with 204.
			if job.State.Final() && r.Header.Get("Last-Event-ID") == finalEventID {
				w.WriteHeader(http.StatusNoContent)
				return nil
			}
			w.Header().Set("Content-Type", "text/event-stream")
			w.Header().Set("X-Accel-Buffering", "no")
		}
		_ = control.SetWriteDeadline(time.Now().Add(s.Patience)) // A test's recorder has no deadlines.
		if err != nil || !writeEvents(w, last, job) || control.Flush() != nil {
			break
		}
		last = job
	}
	_ = control.SetWriteDeadline(time.Now().Add(s.Patience)) // for the end of the stream
	return nil
}

// writeEvents writes what changed between two views of a job, progress first so
// that a final state is the last event. It reports whether the client still reads.
func writeEvents(w http.ResponseWriter, last, job jobs.Job) bool {
	data, _ := json.Marshal(viewOf(job)) // Its numbers are finite.
	var text string
	if job.HasProgress && (!last.HasProgress || job.Progress != last.Progress) {
		text = fmt.Sprintf("event: progress\ndata: %s\n\n", data)
	}
	if job.State != last.State {
		if job.State.Final() {
			text += "id: " + finalEventID + "\n"
		}
		text += fmt.Sprintf("event: state\ndata: %s\n\n", data)
	}
	if text == "" {
		text = ": still here\n\n"
	}
	_, err := w.Write([]byte(text))
	return err == nil
}
