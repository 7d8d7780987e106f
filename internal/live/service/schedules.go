package service

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"math/rand/v2"
	"reflect"
	"time"

	"github.com/schedd/schedd/internal/live"
	"github.com/schedd/schedd/internal/live/storage"
	"github.com/schedd/schedd/internal/live/wire"
	"github.com/schedd/schedd/internal/store"
)

// Precondition reports whether a change may go ahead, given the ETag of the schedule's settings,
// which is empty if there is no schedule.
type Precondition func(etag string) bool

// Always is the Precondition of a request that has none.
func Always(string) bool { return true }

func etagOf(row *storage.Row) string { return fmt.Sprintf(`"%x-%d"`, row.ID, row.Revision) }

func summaryOf(row *storage.Row, style wire.Style) wire.Summary {
	return wire.Summary{
		ID: row.Name, Now: style.Time(row.Now()), TestClock: row.TestClock, CreatedAt: style.Time(row.Created),
		Statistics: style.Statistics(&row.Header),
	}
}

// describe needs a copy that has been flushed.
func (c *state) describe() (wire.Schedule, error) {
	settings := c.schedule.Settings()
	described := wire.Schedule{Summary: summaryOf(&c.row, c.style), Settings: c.style.Settings(&settings), FeedToken: c.row.FeedToken, ETag: etagOf(&c.row)}
	planned, _ := c.schedule.OpenBookings()
	described.Statistics.Planned = &planned
	for _, o := range c.schedule.Outages() {
		if o.To > c.now() {
			described.Outages = append(described.Outages, c.style.Outage(&o))
		}
	}
	return described, nil
}

// Get returns a schedule.
func (s *Service) Get(ctx context.Context, ref Ref) (wire.Schedule, error) {
	return view(ctx, s, ref, (*state).describe)
}

// List returns a page of an owner's schedules, whose names come after the given one.
func (s *Service) List(ctx context.Context, owner, after string, limit int) (list wire.ScheduleList, err error) {
	var rows []storage.Row
	err = s.read(ctx, "list schedules", 0, func(ctx context.Context, c storage.Conn) error {
		rows, err = c.List(ctx, owner, after, limit+1)
		return err
	})
	if len(rows) > limit {
		rows, list.NextCursor = rows[:limit], rows[limit-1].Name
	}
	list.Schedules = wire.Each(rows, func(row *storage.Row) wire.Summary { return summaryOf(row, wire.NewStyle(row.Timezone, row.Unit, nil)) })
	return list, err
}

var errNameTaken = errors.New("the schedule was made meanwhile")

// Put makes a schedule, or changes its settings. unit is that of a wire.Style.
func (s *Service) Put(ctx context.Context, ref Ref, settings live.Settings, unit string, may Precondition) (described wire.Schedule, created bool, err error) {
	for {
		described, err = change(ctx, s, ref, func(t *transaction) (wire.Schedule, error) { return t.configure(settings, unit, may) })
		if !errors.Is(err, ErrNoSchedule) {
			return described, false, err
		}
		if !may("") {
			return described, false, ErrChanged
		}
		described, err = s.create(ctx, ref, settings, unit)
		if !errors.Is(err, errNameTaken) {
			return described, err == nil, err
		}
	}
}

func (t *transaction) configure(settings live.Settings, unit string, may Precondition) (wire.Schedule, error) {
	if !may(etagOf(&t.row)) {
		return wire.Schedule{}, ErrChanged
	}
	t.flush() // Earlier events are written in the old style.
	old := t.schedule.Settings()
	if settings.TestClock == nil {
		settings.TestClock = old.TestClock
	}
	if unit == t.row.Unit && reflect.DeepEqual(settings, old) {
		return t.describe()
	}
	if err := t.schedule.Configure(t.now(), settings); err != nil {
		return wire.Schedule{}, err
	}
	return t.revise(unit)
}

// revise stores settings that the copy has taken.
func (t *transaction) revise(unit string) (wire.Schedule, error) {
	t.row.Revision++
	t.row.Timezone, t.row.Unit = t.schedule.Settings().Timezone, unit
	t.restyle()
	t.flush()
	return t.describe()
}

func (s *Service) create(ctx context.Context, ref Ref, settings live.Settings, unit string) (described wire.Schedule, err error) {
	var t *transaction
	size := recordBytes * (len(settings.Titles) + len(settings.Pinned))
	err = s.Store.Transact(ctx, "make a schedule", size, func(ctx context.Context, tx *sql.Tx) error {
		conn := storage.On(s.Store, tx)
		row, err := s.insert(ctx, tx, ref, settings.TestClock != nil)
		if err != nil {
			return err
		}
		schedule, err := live.New(row.Clock, settings, s.Limits)
		if err != nil {
			return store.Abort(err)
		}
		t = &transaction{state: &state{row: row, schedule: schedule}, service: s, ctx: ctx, tx: tx, conn: conn}
		described, err = t.revise(unit)
		return errors.Join(err, t.finish())
	})
	if err == nil {
		t.report()
	}
	return described, err
}

// insert adds a schedule's row, if its name is free and its owner has room.
func (s *Service) insert(ctx context.Context, tx *sql.Tx, ref Ref, testClock bool) (storage.Row, error) {
	row := storage.Row{Ref: ref, ID: rand.Int64(), TestClock: testClock, FeedToken: newFeedToken()}
	if err := s.Store.Lock(ctx, tx, store.ScheduleCountLock); err != nil {
		return row, err
	}
	conn := storage.On(s.Store, tx)
	count, clock, err := conn.Count(ctx, ref.Owner)
	if err != nil {
		return row, err
	}
	row.Created, row.Clock = clock, clock
	free, err := conn.Insert(ctx, &row, clock.Add(s.sweepInterval()))
	switch {
	case err != nil:
		return row, err
	case !free:
		return row, store.Abort(errNameTaken)
	case count >= s.Schedules:
		return row, store.Abort(&TooManyError{Limit: s.Schedules})
	}
	return row, nil
}

// erasePatience is how long Delete goes on erasing. A sweep finishes a longer history.
const erasePatience = 2 * time.Second

// Delete erases a schedule with all its records.
func (s *Service) Delete(ctx context.Context, ref Ref, may Precondition) error {
	var row storage.Row
	err := s.Store.Transact(ctx, "delete a schedule", 0, func(ctx context.Context, tx *sql.Tx) (err error) {
		conn := storage.On(s.Store, tx)
		row, err = conn.Lock(ctx, ref)
		if err != nil {
			return err
		}
		if !may(etagOf(&row)) {
			return store.Abort(ErrChanged)
		}
		return conn.Unname(ctx, row.ID, row.Clock.Add(erasePatience))
	})
	if err != nil {
		return asNotFound(err)
	}
	s.desks.forget(ref)
	s.followers.wake(ref)
	_, _ = s.eraseFor(ctx, erasePatience, &storage.Row{ID: row.ID}) // What is left is the sweep's.
	return nil
}
