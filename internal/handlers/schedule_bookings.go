package handlers

import (
	"cmp"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"net/http"
	"net/url"
	"strings"

	"github.com/schedd/schedd/internal/input"
	"github.com/schedd/schedd/internal/jobs"
	"github.com/schedd/schedd/internal/live"
	"github.com/schedd/schedd/internal/live/service"
	"github.com/schedd/schedd/internal/live/storage"
	"github.com/schedd/schedd/internal/live/wire"
)

func (s *Server) book(w http.ResponseWriter, r *http.Request, ref service.Ref, doc *input.Document) error {
	keyed, hasID := idOfKey(r), doc.Root().Value("id").Present()
	booked, err := s.Schedules.Book(r.Context(), ref, func(style wire.Style) (live.Request, error) {
		request, err := style.ReadBooking(doc)
		request.ID = cmp.Or(request.ID, keyed)
		return request, err
	})
	switch {
	case errors.Is(err, service.ErrIDReused) && hasID:
		return input.Reject(input.Invalid, input.At("/id", "%v", err))
	case errors.Is(err, service.ErrIDReused):
		return badParameter("Idempotency-Key", "%v", err)
	case err != nil:
		return err
	case booked.Repeated:
		return answer(s, w, http.StatusOK, booked.Booking, nil)
	}
	w.Header().Set("Location", "/v1/schedules/"+ref.Name+"/bookings/"+url.PathEscape(booked.ID))
	return answer(s, w, http.StatusCreated, booked.Booking, nil)
}

// idOfKey returns the id that a request's Idempotency-Key stands for, if it has one. A repeat by
// key is then a repeat by id, and the key is never stored.
func idOfKey(r *http.Request) string {
	key := r.Header.Get("Idempotency-Key")
	if content, wasQuoted := unquote(splitUnquoted(key, ';')[0]); wasQuoted {
		key = content
	}
	if key == "" {
		return ""
	}
	digest := sha256.Sum256([]byte(key))
	return hex.EncodeToString(digest[:16])
}

func (s *Server) getBooking(w http.ResponseWriter, r *http.Request, ref service.Ref) error {
	booking, err := s.Schedules.Booking(r.Context(), ref, pathValue(r, "booking"))
	return answer(s, w, http.StatusOK, booking, err)
}

func (s *Server) cancelBooking(w http.ResponseWriter, r *http.Request, ref service.Ref) error {
	booking, err := s.Schedules.Cancel(r.Context(), ref, pathValue(r, "booking"))
	return answer(s, w, http.StatusOK, booking, err)
}

func (s *Server) listBookings(w http.ResponseWriter, r *http.Request, ref service.Ref) error {
	query := r.URL.Query()
	after, ok := wire.ParseSerial(query.Get("cursor"))
	if !ok && query.Get("cursor") != "" {
		return jobs.ErrBadCursor
	}
	stream, ok := wire.ParseSerial(query.Get("stream"))
	if !ok && query.Has("stream") {
		return badParameter("stream", "is not the id of a stream; take one from …/streams")
	}
	page := storage.Page{State: live.BookingState(query.Get("state")), Stream: stream, After: after, Limit: pageLimit(r)}
	list, err := s.Schedules.Bookings(r.Context(), ref, page)
	return answer(s, w, http.StatusOK, list, err)
}

func (s *Server) getOffers(w http.ResponseWriter, r *http.Request, ref service.Ref) error {
	query := r.URL.Query()
	offers, err := s.Schedules.Offers(r.Context(), ref, query.Get("title"), func(style wire.Style) (live.Instant, error) {
		return style.ReadParameter("at", query.Get("at"), 0)
	})
	if bad, ok := errors.AsType[*live.InvalidError](err); ok {
		return badParameter(strings.TrimPrefix(bad.Pointer, "/"), "%s", bad.Detail)
	}
	return answer(s, w, http.StatusOK, offers, err)
}
