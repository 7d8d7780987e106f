package handlers

import (
	"cmp"
	"context"
	"fmt"
	"net/http"
	"slices"
	"strconv"
	"time"

	"github.com/go-json-experiment/json/jsontext"

	"github.com/schedd/schedd/internal/live/service"
	"github.com/schedd/schedd/internal/live/storage"
	"github.com/schedd/schedd/internal/live/wire"
)

const eventStreamType = "text/event-stream"

// listOrFollow chooses server-sent events if Accept names them.
func listOrFollow(list, follow endpoint) endpoint {
	return func(w http.ResponseWriter, r *http.Request) error {
		w.Header().Add("Vary", "Accept")
		if slices.ContainsFunc(rangesOf(r), func(m mediaRange) bool { return m.name == eventStreamType && m.quality > 0 }) {
			return follow(w, r)
		}
		return list(w, r)
	}
}

// lastSeen returns the seq that the caller wants the events after.
func lastSeen(r *http.Request) (int64, error) {
	text := cmp.Or(r.Header.Get("Last-Event-ID"), r.URL.Query().Get("after"))
	if text == "" {
		return service.Oldest, nil
	}
	after, err := strconv.ParseInt(text, 10, 64)
	if err != nil {
		return 0, badParameter("after", "must be the seq of an event, in decimal digits")
	}
	return after, nil
}

func (s *Server) listEvents(w http.ResponseWriter, r *http.Request, ref service.Ref) error {
	after, err := lastSeen(r)
	if err != nil {
		return err
	}
	events, err := s.Schedules.Events(r.Context(), ref, after, pageLimit(r))
	list := struct {
		Events []jsontext.Value `json:"events"`
	}{wire.Each(events, func(e *storage.Event) jsontext.Value { return e.JSON })}
	return answer(s, w, http.StatusOK, list, err)
}

// followEvents streams a schedule's events. After any end, the client connects again with the
// last id that it saw, and then hears of an error that lasts.
func (s *Server) followEvents(w http.ResponseWriter, r *http.Request, ref service.Ref) error {
	after, err := lastSeen(r)
	if err != nil {
		return err
	}
	ctx, release := context.WithCancel(r.Context())
	defer release()
	defer context.AfterFunc(s.serving, release)()

	control, began := http.NewResponseController(w), false
	for events, err := range s.Schedules.Follow(ctx, ref, after, keepAlive) {
		// EventSource gives up on any status but 200, so a replica that is draining only hangs up.
		if !began && err != nil && ctx.Err() == nil {
			return err
		}
		began = true
		w.Header().Set("Content-Type", eventStreamType)
		w.Header().Set("X-Accel-Buffering", "no")
		_ = control.SetWriteDeadline(time.Now().Add(s.Patience)) // A test's recorder has no deadlines.
		if !writeScheduleEvents(w, events) || control.Flush() != nil || r.Method == http.MethodHead {
			break
		}
	}
	_ = control.SetWriteDeadline(time.Now().Add(s.Patience)) // for the end of the stream
	return nil
}

// writeScheduleEvents reports whether the client still reads.
func writeScheduleEvents(w http.ResponseWriter, events []storage.Event) bool {
	var text []byte
	for _, e := range events {
		text = fmt.Appendf(text, "id: %d\nevent: %s\ndata: %s\n\n", e.Seq, e.Type, e.JSON)
	}
	if len(events) == 0 {
		text = []byte(": still here\n\n")
	}
	_, err := w.Write(text)
	return err == nil
}
