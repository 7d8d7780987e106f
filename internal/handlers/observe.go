package handlers

import (
	"context"
	"fmt"
	"math/rand/v2"
	"net/http"
	"regexp"
	"runtime/debug"
	"time"

	"github.com/getkin/kin-openapi/routers"
	"github.com/go-chi/chi/v5"
	"github.com/go-chi/chi/v5/middleware"
	"github.com/rs/zerolog"

	"github.com/schedd/schedd/internal/jobs"
)

const requestIDHeader = "X-Request-Id"

// A client's own request id is kept only if it is safe to log.
var plainID = regexp.MustCompile(`^[A-Za-z0-9._:-]{1,64}$`)

// notes is what handlers learn about a request, mostly for its log line. Nothing
// in it comes from the request's body.
type notes struct {
	algorithm, outcome string
	job, schedule      string
	failure            error
	// client is the address that the request came from.
	client string
	// owner is a digest of the API key, and is not logged.
	owner string
	// route is the operation of the contract.
	route *routers.Route
}

type notesKey struct{}

func notesOf(r *http.Request) *notes { return r.Context().Value(notesKey{}).(*notes) }

func noteFailure(r *http.Request, err error) { notesOf(r).failure = err }

// observe gives each request an id, one log line and its metrics, and confines
// a panic to it.
func (s *Server) observe(next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		began := time.Now()
		id := r.Header.Get(requestIDHeader)
		if id == "" || !plainID.MatchString(id) {
			id = fmt.Sprintf("%016x", rand.Uint64())
		}
		w.Header().Set(requestIDHeader, id)
		w.Header().Set("X-Content-Type-Options", "nosniff")
		if s.serving.Err() != nil {
			w.Header().Set("Connection", "close")
		}
		reply := middleware.NewWrapResponseWriter(w, r.ProtoMajor)
		r = r.WithContext(context.WithValue(r.Context(), notesKey{}, &notes{client: s.Access.clientOf(r)}))

		defer func() {
			cause := recover()
			halfSent := reply.Status() != 0
			if cause != nil {
				failure := &jobs.PanicError{Cause: fmt.Sprint(cause), Stack: debug.Stack()}
				if noteFailure(r, failure); !halfSent {
					s.fail(reply, r, failure)
				}
			}
			s.record(r, id, reply, time.Since(began))
			if cause != nil && halfSent {
				panic(http.ErrAbortHandler)
			}
		}()
		next.ServeHTTP(reply, r)
	})
}

func (s *Server) record(r *http.Request, id string, reply middleware.WrapResponseWriter, took time.Duration) {
	method, route := r.Method, chi.RouteContext(r.Context()).RoutePattern()
	if route == "" {
		method, route = "other", "unmatched"
	}
	status := max(reply.Status(), http.StatusOK)
	s.Metrics.Answered(method, route, status, took)

	n, level := notesOf(r), zerolog.InfoLevel
	if n.failure != nil {
		level = zerolog.ErrorLevel
	}
	line := s.Log.WithLevel(level).Str("request_id", id).Str("method", method).Str("route", route).
		Int("status", status).Int("bytes", reply.BytesWritten()).Dur("ms", took).Str("client", n.client)
	if n.algorithm != "" {
		line.Str("algorithm", n.algorithm).Str("outcome", n.outcome)
	}
	if n.job != "" {
		line.Str("job", n.job)
	}
	if n.schedule != "" {
		line.Str("schedule", n.schedule)
	}
	jobs.LogFailure(line, n.failure).Msg("request")
}
