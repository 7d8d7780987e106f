package service

import (
	"errors"
	"fmt"

	"github.com/schedd/schedd/internal/live"
	"github.com/schedd/schedd/internal/live/wire"
)

// The refusals that need no figures. Their texts are for the user.
var (
	ErrNoSchedule = errors.New("there is no such schedule; it may have been deleted, or belong to another key")
	ErrNoBooking  = errors.New("the schedule has no such booking; it may have been refused, or have expired")
	ErrNoOutage   = errors.New("the schedule has no such outage; it may have ended")
	ErrEnded      = errors.New("the booking cannot be cancelled, as its stream has ended or was interrupted")
	ErrRealClock  = errors.New("this schedule follows the real clock; only one that was made with test_clock can be moved")
	ErrChanged    = errors.New("the schedule is not as If-Match or If-None-Match requires; get it again, and send its ETag")
	ErrIDReused   = errors.New("was used for a different booking; send the same request again, or a new one under a new name")
)

// TooManyError refuses a schedule beyond an owner's limit.
type TooManyError struct{ Limit int }

func (e *TooManyError) Error() string {
	return fmt.Sprintf("this key has its limit of %d schedules; delete one, or ask the operator to raise --max-schedules", e.Limit)
}

// ExpiredError says that some of the events that were asked for are gone.
type ExpiredError struct {
	// Last is the seq of the last one that is gone.
	Last int64
}

func (e *ExpiredError) Error() string {
	return fmt.Sprintf("the events up to seq %d have expired; read the schedule anew, and go on from its statistics.last_seq", e.Last)
}

// NoRoomError refuses a booking. Its times are in the schedule's style.
type NoRoomError struct {
	// Offer is the earliest start that could be promised, or empty if there is none.
	Offer  string
	detail string
}

func (e *NoRoomError) Error() string { return e.detail }

func noRoom(style wire.Style, cause *live.NoRoomError) error {
	if cause.Offer == live.Never {
		return &NoRoomError{detail: cause.Error()}
	}
	offer := style.Time(cause.Offer)
	return &NoRoomError{Offer: offer, detail: fmt.Sprintf("no stream can start by %s; the earliest start on offer is %s", style.Time(cause.Latest), offer)}
}
