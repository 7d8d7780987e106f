package handlers

import (
	"crypto/sha256"
	"crypto/subtle"
	"encoding/hex"
	"net/http"
	"net/netip"
	"slices"
	"strings"
	"time"

	"github.com/go-chi/cors"
	"github.com/go-chi/httprate"

	"github.com/schedd/schedd/internal/metrics"
)

// Access says who may call the routes under /v1, and how often. The zero value
// lets anyone.
type Access struct {
	// Keys, if there are any, are the only ones admitted.
	Keys []string
	// RateLimit is the most requests in a minute for each key or, with no keys,
	// for each client address. 0 means no limit.
	RateLimit int
	// Origins are the web origins whose pages may call the service.
	Origins []string
	// TrustedProxies are the ranges whose X-Forwarded-For is believed.
	TrustedProxies []netip.Prefix
}

func (a Access) crossOrigin(next http.Handler) http.Handler {
	if len(a.Origins) == 0 {
		return next
	}
	return cors.Handler(cors.Options{
		AllowedOrigins: a.Origins,
		AllowedMethods: []string{http.MethodGet, http.MethodPost, http.MethodPut, http.MethodDelete},
		AllowedHeaders: []string{"Accept", "Authorization", "Content-Type", "Idempotency-Key", "If-Match", "If-None-Match", "Last-Event-ID", "Prefer", "X-API-Key", requestIDHeader},
		ExposedHeaders: []string{"Content-Disposition", "ETag", "Location", "Preference-Applied", "Retry-After", requestIDHeader,
			"Schedd-Status", "Schedd-Objective", "Schedd-Bound", "Schedd-Warning"},
		MaxAge: 600,
	})(next)
}

// ownerOf returns whose jobs and schedules a request may see. With no keys, all share one owner.
func ownerOf(r *http.Request) string { return notesOf(r).owner }

// authenticate admits the holders of keys. It compares digests, all of them, so
// its time tells nothing of any key.
func (s *Server) authenticate(next http.Handler) http.Handler {
	if len(s.Access.Keys) == 0 {
		return next
	}
	var digests [][sha256.Size]byte
	for _, key := range s.Access.Keys {
		digests = append(digests, sha256.Sum256([]byte(key)))
	}
	return s.handle(func(w http.ResponseWriter, r *http.Request) error {
		key := r.Header.Get("X-API-Key")
		if scheme, token, _ := strings.Cut(r.Header.Get("Authorization"), " "); strings.EqualFold(scheme, "Bearer") {
			key = strings.TrimSpace(token)
		}
		digest, matches := sha256.Sum256([]byte(key)), 0
		for _, known := range digests {
			matches |= subtle.ConstantTimeCompare(digest[:], known[:])
		}
		if matches == 0 {
			return s.unauthorized(w, "the API key is missing or wrong; send the header 'Authorization: Bearer KEY'")
		}
		notesOf(r).owner = hex.EncodeToString(digest[:])
		next.ServeHTTP(w, r)
		return nil
	})
}

func (s *Server) unauthorized(w http.ResponseWriter, detail string) error {
	s.Metrics.Refused(metrics.Unauthorized)
	w.Header().Set("WWW-Authenticate", `Bearer realm="schedd"`)
	return refuse(http.StatusUnauthorized, "%s", detail)
}

// admits reports whether a stored owner's key is still admitted.
func (a Access) admits(owner string) bool {
	return owner == "" && len(a.Keys) == 0 || slices.ContainsFunc(a.Keys, func(key string) bool {
		digest := sha256.Sum256([]byte(key))
		return owner == hex.EncodeToString(digest[:])
	})
}

// limitRate returns middleware whose routes all share one count.
func (s *Server) limitRate() func(http.Handler) http.Handler {
	if s.Access.RateLimit == 0 {
		return func(next http.Handler) http.Handler { return next }
	}
	caller := func(r *http.Request) (string, error) { return callerOf(r), nil }
	tooMany := s.handle(func(http.ResponseWriter, *http.Request) error {
		s.Metrics.Refused(metrics.RateLimited)
		return refuse(http.StatusTooManyRequests, "the limit is %d requests a minute; try again after Retry-After", s.Access.RateLimit)
	})
	return httprate.LimitBy(s.Access.RateLimit, time.Minute, caller, httprate.WithLimitHandler(tooMany))
}
