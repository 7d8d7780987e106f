package handlers

import (
	"cmp"
	"context"
	"io"
	"net/http"
	"slices"
	"strconv"

	"github.com/schedd/schedd/internal/export"
	"github.com/schedd/schedd/internal/input"
	"github.com/schedd/schedd/internal/live"
	"github.com/schedd/schedd/internal/live/service"
	"github.com/schedd/schedd/internal/live/wire"
)

func (s *Server) listStreams(w http.ResponseWriter, r *http.Request, ref service.Ref) error {
	format, err := formatOf(r, wire.Formats)
	if err != nil {
		return err
	}
	if slices.Contains(wire.Feeds, format) {
		return s.sendFeed(w, r, ref, format)
	}
	timetable, err := s.Schedules.Timetable(r.Context(), ref, periodOf(r), wire.NeedsBookings(format))
	if err != nil {
		return err
	}
	s.sendTimetable(w, ref, format, func(out io.Writer) error { return timetable.Write(out, format) })
	return nil
}

func (s *Server) sendTimetable(w http.ResponseWriter, ref service.Ref, format export.Format, write func(io.Writer) error) {
	contentType := jsonType
	w.Header().Add("Vary", "Accept")
	if format != export.JSON {
		contentType = format.MediaType + "; charset=utf-8"
		w.Header().Set("Content-Disposition", `attachment; filename="`+ref.Name+format.Extension+`"`)
	}
	s.send(w, http.StatusOK, contentType, write)
}

func periodOf(r *http.Request) service.Reader[service.Period] {
	query := r.URL.Query()
	return func(style wire.Style) (service.Period, error) {
		from, badFrom := style.ReadParameter("from", query.Get("from"), service.Running)
		to, badTo := style.ReadParameter("to", query.Get("to"), live.Never)
		err := cmp.Or(badFrom, badTo)
		if err == nil && to < from {
			err = badParameter("to", "is before from; swap them")
		}
		return service.Period{From: from, To: to}, err
	}
}

func (s *Server) addOutage(w http.ResponseWriter, r *http.Request, ref service.Ref, doc *input.Document) error {
	add, status := s.Schedules.AddOutage, http.StatusCreated
	if query := r.URL.Query(); query.Has("dry_run") {
		dryRun, err := strconv.ParseBool(query.Get("dry_run"))
		if err != nil {
			return badParameter("dry_run", "must be true or false")
		}
		if dryRun {
			add, status = s.Schedules.PreviewOutage, http.StatusOK
		}
	}
	effect, err := add(r.Context(), ref, func(style wire.Style) (live.Outage, error) { return style.ReadOutage(doc) })
	return answer(s, w, status, effect, err)
}

func (s *Server) endOutage(w http.ResponseWriter, r *http.Request, ref service.Ref) error {
	id, ok := wire.ParseSerial(pathValue(r, "outage"))
	if !ok {
		return service.ErrNoOutage
	}
	return noContent(w, s.Schedules.EndOutage(r.Context(), ref, id))
}

func (s *Server) moveClock(w http.ResponseWriter, r *http.Request, ref service.Ref, doc *input.Document) error {
	ctx, release := context.WithCancel(r.Context())
	defer release()
	defer context.AfterFunc(s.solving, release)()
	now, err := s.Schedules.MoveClock(ctx, ref, func(style wire.Style) (live.Instant, error) { return style.ReadClock(doc) })
	if err != nil && s.solving.Err() != nil {
		return refuse(http.StatusServiceUnavailable, "this replica is shutting down; send the same move again, and it goes on from where the clock stands")
	}
	return answer(s, w, http.StatusOK, now, err)
}
