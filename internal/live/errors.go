package live

import (
	"errors"
	"fmt"
)

var (
	// ErrNotOpen says that no open booking or outage has an id. A closed one may.
	ErrNotOpen = errors.New("nothing open has that id")
	// ErrDuplicate says that an open booking has the id. Booking.Repeats tells a retry from a clash.
	ErrDuplicate = errors.New("a booking has that id")
	// ErrStale says that a proposal was overtaken by events, and that the plan stays as it was.
	ErrStale = errors.New("the schedule changed too much while it was being planned")
	// ErrBroken marks a bug, or damaged records: Check found that the invariant does not hold.
	ErrBroken = errors.New("the schedule's own check failed")
)

// InvalidError is bad input.
type InvalidError struct {
	// Pointer is the JSON pointer of the field in the API's request, such as "/titles/2/duration".
	Pointer string
	// Detail is for the user. It names the cause and the fix.
	Detail string
}

func invalid(pointer, format string, args ...any) error {
	return &InvalidError{Pointer: pointer, Detail: fmt.Sprintf(format, args...)}
}

func (e *InvalidError) Error() string { return e.Pointer + ": " + e.Detail }

// FullError says that a schedule holds as many open bookings or outages as it may.
type FullError struct {
	// What is "bookings" or "outages".
	What  string
	Limit int
}

func (e *FullError) Error() string {
	return fmt.Sprintf("the schedule has its limit of %d open %s; try again when some have ended, or remove some", e.Limit, e.What)
}

// NoRoomError refuses a booking. The refusal is counted, so there are Changes to store.
type NoRoomError struct {
	// Latest is the last start that the request allowed.
	Latest Instant
	// Offer is the earliest start that could be promised, which is after Latest. It is Never if
	// the title's windows leave none.
	Offer Instant
}

func (e *NoRoomError) Error() string {
	if e.Offer == Never {
		return "the title cannot be shown then or later: its windows leave no room"
	}
	return fmt.Sprintf("no stream can start by %s; the earliest start on offer is %s", e.Latest, e.Offer)
}

// ConflictError refuses settings under which no plan was found that keeps every promise.
type ConflictError struct {
	// Detail is for the user.
	Detail string
	// Bookings holds the ids of those whose promises would break, in order of acceptance. It is
	// empty if only a pin, or a fixed stream that serves nobody, is in the way.
	Bookings []string
}

func (e *ConflictError) Error() string { return e.Detail }
