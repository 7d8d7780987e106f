package service

import (
	"context"

	"github.com/schedd/schedd/internal/export"
	"github.com/schedd/schedd/internal/live"
	"github.com/schedd/schedd/internal/live/storage"
	"github.com/schedd/schedd/internal/live/wire"
	"github.com/schedd/schedd/internal/store"
)

// recordBytes is about what one record takes, in memory with its indexes, or on its way to the
// database with its event.
const recordBytes = 512

// state is a replica's copy of a schedule, as of its row.
type state struct {
	row      storage.Row
	schedule *live.Schedule
	style    wire.Style
	// feeds are the last that were asked for.
	feeds map[export.Format]*Feed
}

// now is the schedule's time when its row was read.
func (c *state) now() live.Instant { return c.schedule.Now(c.row.Clock) }

// matches reports whether the copy is of the state that a row describes.
func (c *state) matches(row *storage.Row) bool {
	return c != nil && c.row.ID == row.ID && c.row.Header.Version == row.Header.Version && c.row.Stamp == row.Stamp
}

func (c *state) restyle() {
	c.style = wire.NewStyle(c.row.Timezone, c.row.Unit, c.schedule.Settings().Lineup)
}

// bytes estimates the copy's memory. Streams are not counted: most have a booking or a pin.
func (c *state) bytes() int64 {
	const overhead = 16 // records
	settings := c.schedule.Settings()
	planned, fixed := c.schedule.OpenBookings()
	inFeeds := 0
	for _, feed := range c.feeds {
		inFeeds += feed.records
	}
	return recordBytes * int64(overhead+inFeeds+planned+fixed+2*len(settings.Titles)+settings.Channels+len(settings.Pinned))
}

// catchUp returns a copy of a locked schedule. It uses up the old one, which may be nil.
func (s *Service) catchUp(ctx context.Context, conn storage.Conn, old *state, row storage.Row) (*state, error) {
	if old.matches(&row) {
		old.row = row
		return old, nil
	}
	c := &state{row: row}
	if old != nil && old.row.ID == row.ID {
		path, err := conn.ChangesSince(ctx, &row, old.row.Header.Version, old.row.Stamp)
		if err != nil {
			return nil, err
		}
		c.schedule = applyAll(old.schedule, path)
	}
	if c.schedule == nil {
		records, err := conn.Load(ctx, &row)
		if err != nil {
			return nil, err
		}
		c.schedule, err = live.Restore(records, s.Limits)
		if err != nil {
			return nil, store.Abort(err)
		}
		s.Metrics.Loaded()
	}
	c.restyle()
	return c, nil
}

// applyAll returns the schedule after some changes, or nil if there are none or they do not apply.
func applyAll(schedule *live.Schedule, path []live.Records) *live.Schedule {
	if len(path) == 0 {
		return nil
	}
	for _, changed := range path {
		if schedule.Apply(changed) != nil {
			return nil
		}
	}
	return schedule
}
