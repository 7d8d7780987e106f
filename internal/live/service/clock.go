package service

import (
	"context"
	"errors"
	"fmt"

	"github.com/schedd/schedd/internal/input/clock"
	"github.com/schedd/schedd/internal/jobs"
	"github.com/schedd/schedd/internal/live"
	"github.com/schedd/schedd/internal/live/wire"
)

// leg is how far a move of a test clock has got.
type leg struct {
	schedule int64
	to       live.Instant
	// snapshot is what must be planned before the clock goes on, or nil if it has arrived.
	snapshot *live.Snapshot
	now      wire.Clock
}

// MoveClock moves a test clock, and makes each plan that is due on the way, as
// live.Schedule.RunUntil does. Searches run in the pool, between transactions. After an error
// the clock stays where it has got to, and the same move goes on from there.
func (s *Service) MoveClock(ctx context.Context, ref Ref, read Reader[live.Instant]) (wire.Clock, error) {
	reached, err := change(ctx, s, ref, func(t *transaction) (leg, error) {
		to, err := t.checkMove(read)
		if err != nil {
			return leg{}, err
		}
		return t.moveTowards(to)
	})
	for err == nil && reached.snapshot != nil {
		reached, err = s.planAndMove(ctx, ref, reached)
	}
	return reached.now, err
}

func (t *transaction) checkMove(read Reader[live.Instant]) (live.Instant, error) {
	if !t.row.TestClock {
		return 0, ErrRealClock
	}
	to, err := read(t.style)
	now := t.now()
	switch {
	case err != nil:
		return 0, err
	case to < now:
		return 0, &live.InvalidError{Pointer: "/now", Detail: "is before the schedule's time, " + t.style.Time(now) + "; a clock only moves forward"}
	case to > now.Add(live.MaxDuration):
		return 0, &live.InvalidError{Pointer: "/now", Detail: fmt.Sprintf(
			"is more than %s after the schedule's time, %s; move in shorter steps", clock.FormatDuration(live.MaxDuration), t.style.Time(now))}
	}
	return to, nil
}

// moveTowards moves the clock to the next plan that is due before a time, or else to that time.
func (t *transaction) moveTowards(to live.Instant) (leg, error) {
	reached := leg{schedule: t.row.ID, to: to}
	var err error
	if due := t.schedule.NextPlan(); t.now() < to && due < to {
		reached.snapshot = t.schedule.Snapshot(due)
	} else {
		err = t.schedule.RunUntil(t.ctx, to, live.PlanOptions{}) // It has nothing to plan.
	}
	reached.now.Now = t.style.Time(t.now())
	return reached, err
}

func (s *Service) planAndMove(ctx context.Context, ref Ref, from leg) (leg, error) {
	var proposal *live.Proposal
	// The key is not the owner's own, so that its real schedules do not queue behind its tests.
	err := s.Pool.Run(ctx, jobs.Plans, "test clocks of "+ref.Owner, func() (err error) {
		proposal, err = s.plan(ctx, from.snapshot)
		return err
	})
	// A search that was cut short is dropped, so that the same moves always give the same plans.
	if err = errors.Join(err, ctx.Err()); err != nil {
		return leg{}, err
	}
	return change(ctx, s, ref, func(t *transaction) (leg, error) {
		if t.row.ID != from.schedule {
			return leg{}, ErrNoSchedule
		}
		if _, err := t.adopt(proposal); err != nil {
			return leg{}, err
		}
		return t.moveTowards(from.to)
	})
}
