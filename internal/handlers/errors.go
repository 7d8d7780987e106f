package handlers

import (
	"errors"
	"fmt"
	"io"
	"net/http"
	"os"
	"strconv"
	"strings"
	"time"

	"github.com/go-json-experiment/json"
	"github.com/go-json-experiment/json/jsontext"

	"github.com/schedd/schedd/internal/input"
	"github.com/schedd/schedd/internal/jobs"
	"github.com/schedd/schedd/internal/metrics"
	"github.com/schedd/schedd/internal/store"
)

// statusClientLeft is nginx's status for a client that hung up. Only logs and
// metrics see it.
const statusClientLeft = 499

// problemDetails is an error after RFC 9457.
type problemDetails struct {
	Type      string        `json:"type"`
	Title     string        `json:"title"`
	Status    int           `json:"status"`
	Detail    string        `json:"detail"`
	RequestID string        `json:"request_id,omitzero"`
	Errors    []input.Fault `json:"errors,omitzero"`
	// Offer and Bookings are for the refusals of live schedules.
	Offer    *offerDetails `json:"offer,omitzero"`
	Bookings []string      `json:"bookings,omitempty"`
}

func (p *problemDetails) Error() string { return p.Detail }

func refuse(status int, format string, args ...any) *problemDetails {
	return &problemDetails{Type: "about:blank", Title: http.StatusText(status), Status: status, Detail: fmt.Sprintf(format, args...)}
}

// endpoint is a handler that leaves its errors to handle. It returns one only
// if it has written nothing.
type endpoint func(http.ResponseWriter, *http.Request) error

func (s *Server) handle(serve endpoint) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		if err := serve(w, r); err != nil {
			s.fail(w, r, err)
		}
	}
}

func (s *Server) fail(w http.ResponseWriter, r *http.Request, err error) {
	p := s.explain(r, err)
	if p.Status == statusClientLeft {
		w.WriteHeader(p.Status)
		return
	}
	p.RequestID = w.Header().Get(requestIDHeader)
	body, _ := json.Marshal(p, jsontext.AllowInvalidUTF8(true)) // Strings and numbers always encode.
	body = append(body, '\n')

	header := w.Header()
	header.Set("Content-Type", "application/problem+json")
	header.Set("Content-Length", strconv.Itoa(len(body)))
	comeBack := p.Status == http.StatusTooManyRequests || p.Status == http.StatusServiceUnavailable
	if comeBack && header.Get("Retry-After") == "" {
		header.Set("Retry-After", "1")
	}
	control := http.NewResponseController(w)
	_ = control.EnableFullDuplex() // Only HTTP/1 needs it.
	w.WriteHeader(p.Status)
	_, _ = w.Write(body) // A client that left needs no answer.
	if r.ContentLength != 0 {
		linger(control, r)
	}
}

// linger sends an early answer, then discards the rest of the body for a moment.
// Many clients read nothing until they have sent everything, and would otherwise
// see a reset connection in place of the answer.
func linger(control *http.ResponseController, r *http.Request) {
	const moment = 2 * time.Second
	if control.Flush() == nil && control.SetReadDeadline(time.Now().Add(moment)) == nil {
		if _, err := io.Copy(io.Discard, r.Body); err != nil {
			hangUp(control)
		}
	}
}

// hangUp closes a connection whose request was not read to its end, so that the
// rest of it is never taken for another request.
func hangUp(control *http.ResponseController) {
	if conn, _, err := control.Hijack(); err == nil {
		_ = conn.Close()
	}
}

// explain turns an error into the answer for it, and counts refusals.
func (s *Server) explain(r *http.Request, err error) *problemDetails {
	var (
		known     *problemDetails
		rejection *input.Error
		tooLarge  *http.MaxBytesError
	)
	switch {
	case errors.As(err, &known):
		return known
	case errors.As(err, &rejection):
		return s.explainInput(rejection)
	case errors.As(err, &tooLarge):
		s.Metrics.Refused(metrics.TooLarge)
		return refuse(http.StatusRequestEntityTooLarge, "the body is larger than %d bytes; split the request", tooLarge.Limit)
	case errors.Is(err, errBody) && errors.Is(err, os.ErrDeadlineExceeded):
		s.Metrics.Refused(metrics.TooSlow)
		return refuse(http.StatusRequestTimeout, "the body came too slowly; send at least %d KiB a second, and never pause for %s",
			minRate>>10, s.Patience)
	case errors.Is(err, jobs.ErrFull):
		s.Metrics.Refused(metrics.QueueFull)
		return refuse(http.StatusTooManyRequests, "the queue is full; try again after Retry-After")
	case errors.Is(err, jobs.ErrNotFound):
		return refuse(http.StatusNotFound, "there is no such job; it may have expired, been deleted, or belong to another key")
	case errors.Is(err, jobs.ErrKeyReused):
		return s.explainInput(badParameter("Idempotency-Key", "was used for a different request; send the same request, or a new key"))
	case errors.Is(err, jobs.ErrBadCursor):
		return s.explainInput(badParameter("cursor", "is not from this list; pass next_cursor as it came"))
	case errors.Is(err, errBody):
		return refuse(http.StatusBadRequest, "the body ended early or its encoding is broken; send it again")
	case r.Context().Err() != nil:
		return refuse(statusClientLeft, "the client left")
	}
	noteFailure(r, err)
	if errors.Is(err, store.ErrUnavailable) {
		s.Metrics.Refused(metrics.DatabaseDown)
		if strings.HasPrefix(r.URL.Path, "/v1/schedules") || strings.HasPrefix(r.URL.Path, "/v1/webhooks") {
			return refuse(http.StatusServiceUnavailable, "the database is unavailable, and a change may or may not have been stored; send the same request again after Retry-After")
		}
		return refuse(http.StatusServiceUnavailable, "the job database is unavailable; try again after Retry-After, or solve without Prefer: respond-async")
	}
	return refuse(http.StatusInternalServerError, "the service failed on this request; its log has the cause under request_id")
}

func (s *Server) explainInput(rejection *input.Error) *problemDetails {
	status := http.StatusUnprocessableEntity
	switch rejection.Kind {
	case input.Malformed:
		status = http.StatusBadRequest
	case input.TooLarge:
		s.Metrics.Refused(metrics.TooLarge)
		status = http.StatusRequestEntityTooLarge
	}
	p := refuse(status, "%v", rejection)
	p.Errors = rejection.Faults
	return p
}
