// Package replay runs past bookings through a live schedule in memory, and compares the outcome
// with first come, first served and with hindsight.
package replay

import (
	"time"

	"github.com/schedd/schedd/internal/engine"
	"github.com/schedd/schedd/internal/live"
)

// History is what happened, and the settings to try on it.
type History struct {
	// Settings need no test clock.
	Settings live.Settings
	Zone     *time.Location
	// Bookings are in any order, and there is at least one.
	Bookings []Booking
	// Outages are known from the beginning.
	Outages []live.Outage
	// Search steers the solve for hindsight.
	Search   engine.Options
	Warnings []string
}

// Booking is a past request. Its ID is not used.
type Booking struct {
	live.Request
	// Booked is when it was made, which is no later than At. Cancelled is when it was withdrawn,
	// or live.Never.
	Booked, Cancelled live.Instant
}

// stands reports whether the booking counts: one that was cancelled neither waits nor is missed.
func (b *Booking) stands() bool { return b.Cancelled == live.Never }

func (h *History) maxWait(b *Booking) time.Duration {
	if b.MaxWait != nil {
		return *b.MaxWait
	}
	return h.Settings.MaxWait
}

// span returns a period that holds every booking, cancellation, promise, pin and start of an outage.
func (h *History) span() (from, to live.Instant) {
	from = live.Never
	for i := range h.Bookings {
		b := &h.Bookings[i]
		from, to = min(from, b.Booked), max(to, b.At.Add(h.maxWait(b)))
		if !b.stands() {
			to = max(to, b.Cancelled)
		}
	}
	for _, pin := range h.Settings.Pinned {
		from, to = min(from, pin.Start), max(to, pin.Start)
	}
	for _, o := range h.Outages {
		from = min(from, o.From)
	}
	return from, to + 1
}
