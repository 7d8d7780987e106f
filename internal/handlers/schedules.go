package handlers

import (
	"cmp"
	"io"
	"net/http"
	"net/url"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/go-chi/chi/v5"
	"github.com/go-json-experiment/json"

	"github.com/schedd/schedd/api"
	"github.com/schedd/schedd/internal/input"
	"github.com/schedd/schedd/internal/jobs"
	"github.com/schedd/schedd/internal/live/service"
	"github.com/schedd/schedd/internal/live/wire"
)

const (
	// maxScheduleRequests is how many requests about live schedules may be in hand at once, and
	// maxTimetables how many for streams, whose answers may be large.
	maxScheduleRequests, maxTimetables = 1024, 64
	// defaultPage is the contract's default for limit.
	defaultPage = 100
)

var scheduleName = regexp.MustCompile(`^[A-Za-z0-9][A-Za-z0-9._-]{0,63}$`)

func (s *Server) routeSchedules(r chi.Router) {
	const one = "/v1/schedules/{id}"
	gate := jobs.NewGate(maxScheduleRequests, s.MaxBody)
	s.route(r, http.MethodGet, "/v1/schedules", s.listSchedules)
	r.Get("/v1/schedules/", s.operation(http.MethodGet, "/v1/schedules", s.listSchedules))
	s.route(r, http.MethodPut, one, s.withBody(gate, "ScheduleSettings", s.putSchedule))
	s.route(r, http.MethodGet, one, onSchedule(gate, s.getSchedule))
	s.route(r, http.MethodDelete, one, onSchedule(gate, s.deleteSchedule))
	s.route(r, http.MethodPost, one+"/bookings", s.withBody(gate, "ScheduleBookingRequest", s.book))
	s.route(r, http.MethodGet, one+"/bookings", onSchedule(gate, s.listBookings))
	s.route(r, http.MethodGet, one+"/bookings/{booking}", onSchedule(gate, s.getBooking))
	s.route(r, http.MethodDelete, one+"/bookings/{booking}", onSchedule(gate, s.cancelBooking))
	s.route(r, http.MethodGet, one+"/offers", onSchedule(gate, s.getOffers))
	s.route(r, http.MethodPost, one+"/feed-token", onSchedule(gate, s.replaceFeedToken))
	s.route(r, http.MethodPost, one+"/outages", s.withBody(gate, "ScheduleOutageRequest", s.addOutage))
	s.route(r, http.MethodDelete, one+"/outages/{outage}", onSchedule(gate, s.endOutage))
	s.route(r, http.MethodGet, one+"/events", listOrFollow(onSchedule(gate, s.listEvents), onSchedule(s.watchers, s.followEvents)))
	s.route(r, http.MethodPost, one+"/clock", s.withBody(gate, "ScheduleClock", s.moveClock))
}

// scheduleEndpoint is an endpoint for one of the caller's schedules.
type scheduleEndpoint func(http.ResponseWriter, *http.Request, service.Ref) error

// admitSchedule takes room for a request, which the caller must release, and names its schedule.
func admitSchedule(w http.ResponseWriter, r *http.Request, gate *jobs.Gate) (service.Ref, *jobs.Ticket, error) {
	ref := service.Ref{Owner: ownerOf(r), Name: pathValue(r, "id")}
	w.Header().Set("Cache-Control", "no-store")
	switch {
	case scheduleName.MatchString(ref.Name):
	case r.Method == http.MethodPut:
		return ref, nil, badParameter("id", "must be up to 64 letters, digits, dots, underscores and hyphens, and start with a letter or a digit")
	default:
		return ref, nil, explainLive(w, service.ErrNoSchedule)
	}
	notesOf(r).schedule = ref.Name
	ticket, err := gate.AdmitFor(callerOf(r))
	return ref, ticket, err
}

func onSchedule(gate *jobs.Gate, serve scheduleEndpoint) endpoint {
	return func(w http.ResponseWriter, r *http.Request) error {
		ref, ticket, err := admitSchedule(w, r, gate)
		if err != nil {
			return err
		}
		defer ticket.Release()
		return explainLive(w, serve(w, r, ref))
	}
}

// withBody is onSchedule for a request with a JSON body, which fits one of the contract's schemas.
func (s *Server) withBody(gate *jobs.Gate, schema string, serve func(http.ResponseWriter, *http.Request, service.Ref, *input.Document) error) endpoint {
	shape := input.Compile(api.Schema(schema))
	return func(w http.ResponseWriter, r *http.Request) error {
		ref, ticket, err := admitSchedule(w, r, gate)
		if err != nil {
			return err
		}
		defer ticket.Release()
		doc, err := s.readJSON(w, r, ticket, shape)
		if err != nil {
			return err
		}
		return explainLive(w, serve(w, r, ref, doc))
	}
}

// readJSON reads a body that can only be JSON.
func (s *Server) readJSON(w http.ResponseWriter, r *http.Request, ticket *jobs.Ticket, shape *input.Shape) (*input.Document, error) {
	if !mayBeJSON(r) {
		return nil, refuse(http.StatusUnsupportedMediaType, "send JSON with the header 'Content-Type: application/json'")
	}
	body, err := s.openBody(w, r, ticket)
	if err != nil {
		return nil, err
	}
	return input.Decode(body, int(r.ContentLength), shape)
}

// mayBeJSON also takes what curl and fetch call a body when they are not told.
func mayBeJSON(r *http.Request) bool {
	mediaType := strings.ToLower(splitUnquoted(r.Header.Get("Content-Type"), ';')[0])
	return strings.HasSuffix(mediaType, "+json") || slices.Contains([]string{"", jsonType, "text/plain", "application/x-www-form-urlencoded"}, mediaType)
}

// pathValue returns a parameter of the path, decoded. chi leaves it encoded if it routed by RawPath.
func pathValue(r *http.Request, name string) string {
	value := chi.URLParam(r, name)
	if r.URL.RawPath == "" {
		return value
	}
	decoded, _ := url.PathUnescape(value) // The server has parsed the whole path.
	return decoded
}

func pageLimit(r *http.Request) int {
	limit, _ := strconv.Atoi(r.URL.Query().Get("limit")) // The contract has checked it.
	return cmp.Or(limit, defaultPage)
}

// answer sends a view as JSON, unless there is an error, which it returns.
func answer[T any](s *Server, w http.ResponseWriter, status int, view T, err error) error {
	if err == nil {
		s.send(w, status, jsonType, func(out io.Writer) error {
			if err := json.MarshalWrite(out, view); err != nil {
				return err
			}
			_, err := io.WriteString(out, "\n")
			return err
		})
	}
	return err
}

func (s *Server) listSchedules(w http.ResponseWriter, r *http.Request) error {
	cursor := r.URL.Query().Get("cursor")
	if cursor != "" && !scheduleName.MatchString(cursor) {
		return jobs.ErrBadCursor
	}
	w.Header().Set("Cache-Control", "no-store")
	list, err := s.Schedules.List(r.Context(), ownerOf(r), cursor, pageLimit(r))
	return answer(s, w, http.StatusOK, list, err)
}

func (s *Server) putSchedule(w http.ResponseWriter, r *http.Request, ref service.Ref, doc *input.Document) error {
	settings, unit, err := wire.ReadSettings(doc)
	if err != nil {
		return err
	}
	schedule, created, err := s.Schedules.Put(r.Context(), ref, settings, unit, preconditionOf(r))
	if err != nil {
		return err
	}
	status := http.StatusOK
	if created {
		status = http.StatusCreated
	}
	schedule.Warnings = doc.Warnings()
	w.Header().Set("ETag", schedule.ETag)
	return answer(s, w, status, schedule, nil)
}

func (s *Server) getSchedule(w http.ResponseWriter, r *http.Request, ref service.Ref) error {
	schedule, err := s.Schedules.Get(r.Context(), ref)
	if err == nil {
		w.Header().Set("ETag", schedule.ETag)
	}
	return answer(s, w, http.StatusOK, schedule, err)
}

func (s *Server) deleteSchedule(w http.ResponseWriter, r *http.Request, ref service.Ref) error {
	return noContent(w, s.Schedules.Delete(r.Context(), ref, preconditionOf(r)))
}

func noContent(w http.ResponseWriter, err error) error {
	if err == nil {
		w.WriteHeader(http.StatusNoContent)
	}
	return err
}

// preconditionOf reads If-Match and If-None-Match (RFC 9110, 13.1). A weak tag matches too, as a
// proxy that compresses an answer weakens its ETag, which still names the same settings.
func preconditionOf(r *http.Request) service.Precondition {
	match, noneMatch := listOf(r, "If-Match"), listOf(r, "If-None-Match")
	return func(etag string) bool {
		return (len(match) == 0 || namesETag(match, etag)) && !namesETag(noneMatch, etag)
	}
}

// namesETag reports whether a header's list has an ETag, by the weak comparison.
func namesETag(list [][]string, etag string) bool {
	return etag != "" && slices.ContainsFunc(list, func(tag []string) bool {
		return tag[0] == "*" || strings.TrimPrefix(tag[0], "W/") == strings.TrimPrefix(etag, "W/")
	})
}
