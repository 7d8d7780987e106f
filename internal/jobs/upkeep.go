package jobs

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"time"

	"github.com/schedd/schedd/internal/store"
)

// maxCrashes is how often a job's worker may vanish before the job fails.
const maxCrashes = 3

// keepUp rescues abandoned and stranded jobs and erases expired ones, until ctx ends.
// Every replica does so; each change is guarded, so they need no leader.
func (q *Queue) keepUp(ctx context.Context) {
	for reachableSince := time.Now(); sleep(ctx, min(q.Lease/8, max(q.Retention/2, 10*time.Millisecond))); {
		if !q.Store.Ready() {
			reachableSince = time.Now()
			continue
		}
		err := q.expire(ctx)
		// After an outage every lease is stale. Live workers get time to renew theirs.
		if err == nil && time.Since(reachableSince) > q.Lease/2 {
			err = errors.Join(q.rescue(ctx), q.redeliver(ctx), q.promoteRepeated(ctx))
		}
		if err != nil && ctx.Err() == nil {
			reachableSince = time.Now()
			q.Log.Warn().Err(err).Msg("cannot look after jobs")
		}
	}
}

// expire erases in small batches, so that other writers get their turn.
func (q *Queue) expire(ctx context.Context) error {
	now, err := q.Store.Now(ctx) // As a parameter, it lets the search use the index.
	for more := true; more && err == nil; {
		err = q.call(ctx, "erase expired jobs", 256<<20, func(ctx context.Context) (err error) {
			more, err = store.Changed(ctx, q.Store.Writer, `DELETE FROM schedd_job WHERE id IN (
				SELECT id FROM schedd_job WHERE state IN ('succeeded', 'failed', 'cancelled') AND finished_at < $1 LIMIT 32)`,
				now.UnixMicro()-q.Retention.Microseconds())
			return err
		})
	}
	return err
}

// abandoned is a run whose lease has ended.
type abandoned struct {
	delivery
	run int
}

func scanAbandoned(row store.Scanner) (a abandoned, err error) {
	err = row.Scan(&a.Job, &a.TimeLimit, &a.run)
	a.TimeLimit *= time.Microsecond
	return a, err
}

func (q *Queue) rescue(ctx context.Context) error {
	var runs []abandoned
	err := q.call(ctx, "find abandoned jobs", 0, func(ctx context.Context) (err error) {
		runs, err = store.Collect(ctx, q.Store.Reader, scanAbandoned,
			`SELECT id, time_limit, run FROM schedd_job WHERE state = 'running' AND lease_until < `+q.Store.Clock)
		return err
	})
	for _, a := range runs {
		err = errors.Join(err, unlessGone(q.rescueOne(ctx, a)))
	}
	return err
}

func (q *Queue) rescueOne(ctx context.Context, a abandoned) error {
	event := Retried
	err := q.change(ctx, "rescue a job", 0, func(ctx context.Context, tx *sql.Tx) error {
		var crashes int
		err := tx.QueryRowContext(ctx, `UPDATE schedd_job SET crashes = crashes + 1`+ifHeld+` AND lease_until < `+q.Store.Clock+` RETURNING crashes`,
			a.Job, a.run).Scan(&crashes)
		if err != nil {
			return err
		}
		if crashes < maxCrashes {
			return q.giveBack(ctx, tx, a.delivery, a.run)
		}
		event = Event(Failed)
		reason := fmt.Sprintf("its worker vanished %d times while running it, perhaps out of memory; send a smaller request, or give the service more memory", crashes)
		return (&run{queue: q, delivery: a.delivery, number: a.run}).finish(ctx, tx, Failed, reason, Solved{})
	})
	if err == nil {
		q.Observe(event)
		q.watchers.wake(a.Job, endOrCancel)
		q.Log.Warn().Str("job", a.Job).Str("outcome", string(event)).Msg("a job's worker vanished")
	}
	return err
}
