package storage

import (
	"context"
	"database/sql"

	"github.com/schedd/schedd/internal/live"
	"github.com/schedd/schedd/internal/store"
)

var (
	settingsTable = newTable("schedd_settings", "body", replacing("schedule", "body"),
		func(args []any, s *live.Settings, _ int64) ([]any, error) {
			body, err := encode(s)
			return append(args, body), err
		})

	bookingTable = newTable("schedd_booking", "number, id, state, stream, closes_at, stored_at, body",
		replacing("schedule, number", "state", "stream", "closes_at", "stored_at", "body"),
		func(args []any, b *live.Booking, storedAt int64) ([]any, error) {
			body, err := encode(b)
			state := sql.NullString{String: string(b.State), Valid: b.State != live.BookingPlanned}
			served := b.State == live.BookingFixed || b.State == live.BookingInterrupted
			return append(args, b.Number, []byte(b.ID), state, sql.NullInt64{Int64: b.Stream, Valid: served}, int64(b.Until), storedAt, body), err
		})

	streamTable = newTable("schedd_stream", "number, starts_at, closes_at, stored_at, body",
		replacing("schedule, number", "starts_at", "closes_at", "stored_at", "body"),
		func(args []any, s *live.Stream, storedAt int64) ([]any, error) {
			body, err := encode(s)
			start := sql.NullInt64{Int64: int64(s.Start), Valid: s.State == live.StreamFixed || s.State == live.StreamInterrupted}
			return append(args, s.ID, start, int64(s.Until), storedAt, body), err
		})

	outageTable = newTable("schedd_outage", "number, closes_at, stored_at, body", replacing("schedule, number", "closes_at", "stored_at", "body"),
		func(args []any, o *live.Outage, storedAt int64) ([]any, error) {
			body, err := encode(o)
			return append(args, o.ID, int64(o.To), storedAt, body), err
		})

	demandTable = newTable("schedd_demand", "title, body", replacing("schedule, title", "body"),
		func(args []any, d *live.Demand, _ int64) ([]any, error) {
			body, err := encode(d)
			// The mark keeps the catalogue's empty title from being bound as NULL.
			return append(args, []byte("#"+d.Title), body), err
		})
)

// Write stores what has changed in a locked schedule, and gives the row its new header and
// stamp, for Update to store.
func (c Conn) Write(ctx context.Context, r *Row, changed *live.Records) error {
	var settings []live.Settings
	if changed.Settings != nil {
		settings = append(settings, *changed.Settings)
	}
	for _, step := range []func() error{
		func() error { return settingsTable.write(ctx, c, r, settings) },
		func() error { return bookingTable.write(ctx, c, r, changed.Bookings) },
		func() error { return streamTable.write(ctx, c, r, changed.Streams) },
		func() error { return outageTable.write(ctx, c, r, changed.Outages) },
		func() error { return demandTable.write(ctx, c, r, changed.Demand) },
		func() error { return c.remove(ctx, "schedd_stream", r.ID, changed.RemovedStreams) },
		func() error { return c.remove(ctx, "schedd_outage", r.ID, changed.RemovedOutages) },
		func() error { return journalTable.write(ctx, c, r, []change{{follows: r.Stamp, records: changed}}) },
	} {
		if err := step(); err != nil {
			return err
		}
	}
	r.Header, r.Stamp = changed.Header, r.Clock
	return nil
}

// Load returns what live.Restore needs of a locked schedule.
func (c Conn) Load(ctx context.Context, r *Row) (live.Records, error) {
	const open = ` WHERE schedule = $1 AND closes_at > $2 ORDER BY number + 0` // The sum keeps the search off the primary key.
	now := int64(r.Header.Now)
	settings, err := scanRecord[live.Settings](c.on.QueryRowContext(ctx, `SELECT body FROM schedd_settings WHERE schedule = $1`, r.ID))
	all := live.Records{Header: r.Header, Settings: &settings}
	if err == nil {
		all.Bookings, err = store.Collect(ctx, c.on, scanRecord[live.Booking], `SELECT body FROM schedd_booking`+open, r.ID, now)
	}
	if err == nil {
		all.Streams, err = store.Collect(ctx, c.on, scanRecord[live.Stream], `SELECT body FROM schedd_stream`+open, r.ID, now)
	}
	if err == nil {
		all.Outages, err = store.Collect(ctx, c.on, scanRecord[live.Outage], `SELECT body FROM schedd_outage`+open, r.ID, now)
	}
	if err == nil {
		all.Demand, err = store.Collect(ctx, c.on, scanRecord[live.Demand], `SELECT body FROM schedd_demand WHERE schedule = $1 ORDER BY title`, r.ID)
	}
	return all, err
}
