package storage

import (
	"context"
	"math/bits"
	"slices"

	"github.com/schedd/schedd/internal/live"
	"github.com/schedd/schedd/internal/store"
)

// BookingsOf returns the stored bookings that have some ids, in no order. The sum picks their index.
func (c Conn) BookingsOf(ctx context.Context, schedule int64, ids []string) (found []live.Booking, err error) {
	for some := range slices.Chunk(ids, batchSizes[0]) {
		// The last id is repeated up to a power of two, so that the statements are few.
		size, args := 1<<bits.Len(uint(len(some)-1)), []any{schedule}
		for i := range size {
			args = append(args, []byte(some[min(i, len(some)-1)]))
		}
		stored, err := store.Collect(ctx, c.on, scanRecord[live.Booking],
			`SELECT body FROM schedd_booking WHERE schedule + 0 = $1 AND id IN (`+store.Placeholders(2, size)+`)`, args...)
		if err != nil {
			return nil, err
		}
		found = append(found, stored...)
	}
	return found, nil
}

// Page picks bookings, in order of their numbers.
type Page struct {
	// State and Stream, unless zero, must be the booking's. No stored booking that is planned has either.
	State  live.BookingState
	Stream int64
	// After is the last number of the page before.
	After int64
	Limit int
}

// Bookings returns a page of the stored bookings. Those that are planned lack their estimates.
func (c Conn) Bookings(ctx context.Context, schedule int64, p Page) ([]live.Booking, error) {
	filter, args := "", []any{schedule, p.After, p.Limit}
	switch {
	case p.Stream != 0:
		filter, args = ` AND stream = $4 AND $5 IN ('', state)`, append(args, p.Stream, string(p.State))
	case p.State != "":
		filter, args = ` AND state = $4`, append(args, string(p.State))
	}
	return store.Collect(ctx, c.on, scanRecord[live.Booking],
		`SELECT body FROM schedd_booking WHERE schedule = $1 AND number > $2`+filter+` ORDER BY number LIMIT $3`, args...)
}

// Past picks the records of the streams that start in [From, To), if they had closed by Now.
type Past struct {
	From, To, Now live.Instant
	Limit         int
}

// PastStreams returns closed streams, by start.
func (c Conn) PastStreams(ctx context.Context, schedule int64, p Past) ([]live.Stream, error) {
	return store.Collect(ctx, c.on, scanRecord[live.Stream], `SELECT body FROM schedd_stream
		WHERE schedule = $1 AND starts_at >= $2 AND starts_at < $3 AND closes_at + 0 <= $4 ORDER BY starts_at LIMIT $5`,
		schedule, int64(p.From), int64(p.To), int64(p.Now), p.Limit)
}

// PastBookings returns the closed bookings that were served, in no order.
func (c Conn) PastBookings(ctx context.Context, schedule int64, p Past) ([]live.Booking, error) {
	return store.Collect(ctx, c.on, scanRecord[live.Booking], `SELECT body FROM schedd_booking
		WHERE schedule = $1 AND stream IN (SELECT number FROM schedd_stream WHERE schedule = $1 AND starts_at >= $2 AND starts_at < $3)
		AND closes_at + 0 <= $4 LIMIT $5`,
		schedule, int64(p.From), int64(p.To), int64(p.Now), p.Limit)
}
