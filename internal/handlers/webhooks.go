package handlers

import (
	"context"
	"database/sql"
	"errors"
	"net/http"
	"slices"

	"github.com/go-chi/chi/v5"
	"github.com/go-json-experiment/json"

	"github.com/schedd/schedd/api"
	"github.com/schedd/schedd/internal/input"
	"github.com/schedd/schedd/internal/jobs"
	"github.com/schedd/schedd/internal/live/service"
	"github.com/schedd/schedd/internal/live/storage"
	"github.com/schedd/schedd/internal/webhooks"
)

// maxWebhookRequests is how many requests about webhooks may be in hand at once.
const maxWebhookRequests = 64

// AnnounceEvents returns what makes deliveries of a schedule's events.
func AnnounceEvents(hooks *webhooks.Service) func(context.Context, *sql.Tx, service.Ref, []storage.Event) error {
	return func(ctx context.Context, tx *sql.Tx, schedule service.Ref, stored []storage.Event) error {
		// A schedule's name needs no escapes, and an event is an object with members.
		opening := []byte(`{"schedule":"` + schedule.Name + `",`)
		events := make([]webhooks.Event, len(stored))
		for i, e := range stored {
			events[i] = webhooks.Event{Type: string(e.Type), Data: slices.Concat(opening, e.JSON[1:])}
		}
		return hooks.Announce(ctx, tx, schedule.Owner, events)
	}
}

// AnnounceJob returns what makes deliveries of the end of a job.
func AnnounceJob(hooks *webhooks.Service) func(context.Context, *sql.Tx, string, jobs.Job) error {
	return func(ctx context.Context, tx *sql.Tx, owner string, job jobs.Job) error {
		data, err := json.Marshal(viewOf(job))
		if err != nil {
			return err
		}
		return hooks.Announce(ctx, tx, owner, []webhooks.Event{{Type: "job.finished", Data: data}})
	}
}

func (s *Server) routeWebhooks(r chi.Router) {
	gate := jobs.NewGate(maxWebhookRequests, s.MaxBody)
	route := func(method, pattern string, serve func(http.ResponseWriter, *http.Request, *jobs.Ticket) error) {
		s.route(r, method, pattern, func(w http.ResponseWriter, r *http.Request) error {
			w.Header().Set("Cache-Control", "no-store")
			ticket, err := gate.AdmitFor(callerOf(r))
			if err != nil {
				return err
			}
			defer ticket.Release()
			return explainWebhook(serve(w, r, ticket))
		})
	}
	shape := input.Compile(api.Schema("WebhookRequest"))
	route(http.MethodPost, "/v1/webhooks", func(w http.ResponseWriter, r *http.Request, ticket *jobs.Ticket) error {
		doc, err := s.readJSON(w, r, ticket, shape)
		if err != nil {
			return err
		}
		return s.createWebhook(w, r, doc.Root())
	})
	route(http.MethodGet, "/v1/webhooks", func(w http.ResponseWriter, r *http.Request, _ *jobs.Ticket) error {
		all, err := s.Webhooks.List(r.Context(), ownerOf(r))
		return answer(s, w, http.StatusOK, map[string][]webhooks.Webhook{"webhooks": all}, err)
	})
	route(http.MethodGet, "/v1/webhooks/{id}", func(w http.ResponseWriter, r *http.Request, _ *jobs.Ticket) error {
		webhook, err := s.Webhooks.Get(r.Context(), ownerOf(r), pathValue(r, "id"))
		return answer(s, w, http.StatusOK, webhook, err)
	})
	route(http.MethodDelete, "/v1/webhooks/{id}", func(w http.ResponseWriter, r *http.Request, _ *jobs.Ticket) error {
		return noContent(w, s.Webhooks.Delete(r.Context(), ownerOf(r), pathValue(r, "id")))
	})
}

func (s *Server) createWebhook(w http.ResponseWriter, r *http.Request, body input.Object) error {
	request := webhooks.Request{URL: body.Value("url").Text(), IdempotencyKey: plainIdempotencyKey(r)}
	types := body.List("types")
	for i := range types.Len() {
		request.Types = append(request.Types, types.Values().At(i).Text())
	}
	webhook, err := s.Webhooks.Create(r.Context(), ownerOf(r), request)
	if err == nil {
		w.Header().Set("Location", "/v1/webhooks/"+webhook.ID)
	}
	return answer(s, w, http.StatusCreated, webhook, err)
}

// explainWebhook turns a refusal about webhooks into its answer, and passes any other error on.
func explainWebhook(err error) error {
	var (
		badURL  webhooks.URLError
		tooMany *webhooks.TooManyError
	)
	switch {
	case errors.As(err, &badURL):
		return input.Reject(input.Invalid, input.At("/url", "%v", badURL))
	case errors.As(err, &tooMany):
		return refuse(http.StatusConflict, "%v", tooMany)
	case errors.Is(err, webhooks.ErrKeyReused):
		return badParameter("Idempotency-Key", "%v", err)
	case errors.Is(err, webhooks.ErrNotFound):
		return refuse(http.StatusNotFound, "%v", err)
	}
	return err
}
