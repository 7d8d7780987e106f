package service

import (
	"context"
	"errors"
	"fmt"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/schedd/schedd/internal/jobs"
	"github.com/schedd/schedd/internal/live"
	"github.com/schedd/schedd/internal/live/storage"
	"github.com/schedd/schedd/internal/metrics"
)

const (
	// tick is how often a replica looks for work that is due, and for other replicas' events.
	tick = 250 * time.Millisecond
	// failurePause keeps a database that is down from filling the log.
	failurePause = 2 * time.Second
	// dueAtOnce is how many schedules one tick takes up, and fixers how many it fixes together.
	dueAtOnce, fixers = 1000, 4
	// sweepPatience is how long a sweep stays with one schedule while others may be waiting.
	sweepPatience = time.Second
)

// repeat runs a chore at each tick, with the latest agenda, until ctx ends.
func (s *Service) repeat(ctx context.Context, what string, chore func(context.Context, *storage.Agenda) error) {
	for pause := tick; sleep(ctx, pause); {
		pause = tick
		if !s.Store.Ready() {
			continue
		}
		if err := chore(ctx, s.agenda.Load()); err != nil && ctx.Err() == nil {
			jobs.LogFailure(s.Log.Warn(), err).Msg("cannot " + what)
			pause = failurePause
		}
	}
}

// nothingDue stands for an agenda that has not been read.
var nothingDue = &storage.Agenda{Fix: live.Never, Plan: live.Never, Sweep: live.Never}

// readAgenda is the one query that a tick costs while nothing is due.
func (s *Service) readAgenda(ctx context.Context, _ *storage.Agenda) error {
	var agenda storage.Agenda
	err := s.read(ctx, "read the agenda", 0, func(ctx context.Context, c storage.Conn) (err error) {
		agenda, err = c.Agenda(ctx)
		return err
	})
	if err != nil {
		agenda = *nothingDue
	}
	s.agenda.Store(&agenda)
	return err
}

func (s *Service) status() metrics.LiveStatus {
	agenda := s.agenda.Load()
	overdue := func(due live.Instant) time.Duration { return agenda.Clock.Sub(min(due, agenda.Clock)) }
	return metrics.LiveStatus{Cached: s.desks.count(), FixOverdue: overdue(agenda.Fix), PlanOverdue: overdue(agenda.Plan)}
}

// fixDue stores the events of streams that have fallen due in schedules that nobody is asking about.
func (s *Service) fixDue(ctx context.Context, agenda *storage.Agenda) error {
	if agenda.Fix > agenda.Clock {
		return nil
	}
	var due []Ref
	err := s.read(ctx, "find streams to fix", 0, func(ctx context.Context, c storage.Conn) (err error) {
		due, err = c.DueToFix(ctx, agenda.Clock, dueAtOnce)
		return err
	})
	var fixing errgroup.Group
	fixing.SetLimit(fixers)
	for _, ref := range due {
		fixing.Go(func() error {
			_, err := s.settled(ctx, ref)
			if err == nil || errors.Is(err, ErrNoSchedule) {
				return nil
			}
			return fmt.Errorf("schedule %s: %w", ref.Name, err)
		})
	}
	return errors.Join(err, fixing.Wait())
}

// sweepInterval is how long a record may outlive the retention.
func (s *Service) sweepInterval() time.Duration { return min(s.Retention/2, time.Hour) }

// sweep erases the expired records of each schedule that is due for it, and deleted schedules.
func (s *Service) sweep(ctx context.Context, agenda *storage.Agenda) error {
	for due := agenda.Sweep <= agenda.Clock; due; {
		var row storage.Row
		err := s.write(ctx, "find a schedule to sweep", func(ctx context.Context, c storage.Conn) (err error) {
			row, err = c.TakeSweep(ctx, agenda.Clock, s.sweepInterval())
			return err
		})
		if errors.Is(err, ErrNoSchedule) {
			break
		}
		if err == nil {
			err = s.sweepOne(ctx, &row)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// sweepOne sends a schedule that has more to erase to the back of those that are due.
func (s *Service) sweepOne(ctx context.Context, row *storage.Row) error {
	more, err := s.eraseFor(ctx, sweepPatience, row)
	if err != nil || !more {
		return err
	}
	return s.write(ctx, "put off a sweep", func(ctx context.Context, c storage.Conn) error { return c.SweepAt(ctx, row.ID, row.Clock) })
}

// eraseFor erases a schedule's expired records or, if it has no name, all of it. It reports
// whether some are left when its patience ends.
func (s *Service) eraseFor(ctx context.Context, patience time.Duration, row *storage.Row) (more bool, err error) {
	storedBefore := row.Clock.Add(-s.Retention)
	closedBy := storedBefore
	if row.TestClock {
		closedBy = row.Header.Now
	}
	more = true
	for began := time.Now(); more && err == nil && time.Since(began) < patience; {
		err = s.write(ctx, "erase records of a schedule", func(ctx context.Context, c storage.Conn) (err error) {
			if row.Name == "" {
				more, err = c.Erase(ctx, row.ID)
			} else {
				more, err = c.Expire(ctx, row.ID, closedBy, storedBefore)
			}
			return err
		})
	}
	return more, err
}

// sleep reports whether the pause passed before ctx ended.
func sleep(ctx context.Context, pause time.Duration) bool {
	select {
	case <-time.After(pause):
		return true
	case <-ctx.Done():
		return false
	}
}
