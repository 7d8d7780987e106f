package handlers

import (
	"errors"
	"io"
	"net/http"
	"slices"

	"github.com/go-chi/chi/v5"

	"github.com/schedd/schedd/internal/export"
	"github.com/schedd/schedd/internal/jobs"
	"github.com/schedd/schedd/internal/live/service"
	"github.com/schedd/schedd/internal/live/wire"
)

// routeStreams mounts the one route that a feed token opens in place of a key. Holders of tokens
// count by their addresses and have their own room, so viewers use up nothing of the owner's.
func (s *Server) routeStreams(r chi.Router, limitRate func(http.Handler) http.Handler) {
	const pattern = "/v1/schedules/{id}/streams"
	byKey := s.authenticate(limitRate(s.operation(http.MethodGet, pattern, onSchedule(jobs.NewGate(maxTimetables, 0), s.listStreams))))
	byToken := limitRate(s.operation(http.MethodGet, pattern, onSchedule(jobs.NewGate(maxTimetables, 0), s.openFeed)))
	r.Get(pattern, func(w http.ResponseWriter, r *http.Request) {
		if r.URL.Query().Has("token") {
			byToken.ServeHTTP(w, r)
		} else {
			byKey.ServeHTTP(w, r)
		}
	})
}

// openFeed is listStreams for a caller with a token, which tells whose schedule is meant.
func (s *Server) openFeed(w http.ResponseWriter, r *http.Request, unowned service.Ref) error {
	format, err := formatOf(r, wire.Formats)
	if err != nil {
		return err
	}
	if !slices.Contains(wire.Feeds, format) {
		return s.unauthorized(w, "a feed token opens only format=ics, xmltv and m3u; ask for one of those, or send an API key and no token")
	}
	ref, err := s.Schedules.FindFeed(r.Context(), unowned.Name, r.URL.Query().Get("token"))
	if errors.Is(err, service.ErrNoSchedule) || err == nil && !s.Access.admits(ref.Owner) {
		return s.unauthorized(w, "the token is not this schedule's feed_token; it may have been replaced, so ask for the feed's address again")
	}
	if err != nil {
		return err
	}
	return s.sendFeed(w, r, ref, format)
}

// sendFeed answers with one of wire.Feeds, or with 304 if the caller has it already.
func (s *Server) sendFeed(w http.ResponseWriter, r *http.Request, ref service.Ref, format export.Format) error {
	etag, write, err := s.feedOf(r, ref, format)
	if err != nil {
		return err
	}
	w.Header().Set("ETag", etag)
	w.Header().Set("Cache-Control", "private, no-cache")
	if namesETag(listOf(r, "If-None-Match"), etag) {
		w.Header().Add("Vary", "Accept")
		w.WriteHeader(http.StatusNotModified)
		return nil
	}
	s.sendTimetable(w, ref, format, write)
	return nil
}

// feedOf returns the shared feed, unless the request names a period.
func (s *Server) feedOf(r *http.Request, ref service.Ref, format export.Format) (etag string, write func(io.Writer) error, err error) {
	if query := r.URL.Query(); query.Has("from") || query.Has("to") {
		timetable, err := s.Schedules.Timetable(r.Context(), ref, periodOf(r), false)
		if err != nil {
			return "", nil, err
		}
		return timetable.ETag(format), func(out io.Writer) error { return timetable.Write(out, format) }, nil
	}
	feed, err := s.Schedules.Feed(r.Context(), ref, format)
	if err != nil {
		return "", nil, err
	}
	return feed.ETag(), func(out io.Writer) error {
		body, err := feed.Body()
		if err == nil {
			_, err = out.Write(body)
		}
		return err
	}, nil
}

func (s *Server) replaceFeedToken(w http.ResponseWriter, r *http.Request, ref service.Ref) error {
	token, err := s.Schedules.ReplaceFeedToken(r.Context(), ref)
	return answer(s, w, http.StatusOK, token, err)
}
