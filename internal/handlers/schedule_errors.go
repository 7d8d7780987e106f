package handlers

import (
	"errors"
	"net/http"

	"github.com/schedd/schedd/internal/input"
	"github.com/schedd/schedd/internal/live"
	"github.com/schedd/schedd/internal/live/service"
)

const (
	// maxConflicting is how many bookings a refusal of settings names.
	maxConflicting = 100
	// fullRetry is the Retry-After of a full schedule, in seconds. Room comes only as streams end.
	fullRetry = "60"
)

// offerDetails is the offer of a problemDetails.
type offerDetails struct {
	Start string `json:"start"`
}

// explainLive turns a live schedule's refusal into its answer, and passes any other error on.
func explainLive(w http.ResponseWriter, err error) error {
	var (
		bad      *live.InvalidError
		conflict *live.ConflictError
		full     *live.FullError
		noRoom   *service.NoRoomError
		tooMany  *service.TooManyError
		expired  *service.ExpiredError
	)
	switch {
	case err == nil:
		return nil
	case errors.As(err, &bad):
		return input.Reject(input.Invalid, input.At(bad.Pointer, "%s", bad.Detail))
	case errors.As(err, &conflict):
		p := refuse(http.StatusConflict, "%v", conflict)
		p.Bookings = conflict.Bookings[:min(len(conflict.Bookings), maxConflicting)]
		return p
	case errors.As(err, &noRoom):
		p := refuse(http.StatusConflict, "%v", noRoom)
		if noRoom.Offer != "" {
			p.Offer = &offerDetails{Start: noRoom.Offer}
		}
		return p
	case errors.As(err, &full):
		w.Header().Set("Retry-After", fullRetry)
		return refuse(http.StatusTooManyRequests, "%v", full)
	case errors.As(err, &expired):
		return refuse(http.StatusGone, "%v", expired)
	case errors.As(err, &tooMany), errors.Is(err, service.ErrEnded), errors.Is(err, service.ErrRealClock):
		return refuse(http.StatusConflict, "%v", err)
	case errors.Is(err, service.ErrChanged):
		return refuse(http.StatusPreconditionFailed, "%v", err)
	case errors.Is(err, service.ErrNoSchedule), errors.Is(err, service.ErrNoBooking), errors.Is(err, service.ErrNoOutage):
		return refuse(http.StatusNotFound, "%v", err)
	}
	return err
}
