package jobs

import (
	"context"
	"database/sql"
	"time"

	"github.com/go-json-experiment/json"
	"github.com/riverqueue/river"
	"github.com/riverqueue/river/rivertype"
)

// Owners take turns by start-time fair queueing. A new job joins the round that is
// being served, or the round after its owner's last queued job if that is later.
// Once only such latecomers are left in a round, the next ones join the round after,
// or a few owners who each keep one job queued could prolong a round for ever.
// River delivers by priority, scheduled_at and id, so a round is written as a
// scheduled_at long past, and every replica follows one order with no further query.

const (
	// roundPriority comes after 2, which stored deliveries without a round may have.
	roundPriority = 3
	// roundStep is the finest time that River keeps in SQLite.
	roundStep = time.Millisecond

	waitingInRounds = `state = 'available' AND queue = 'default' AND priority = 3`
	// endOfRounds is later than any round, and earlier than any real time.
	endOfRounds = `'2020-01-01'`
	fromRounds  = ` FROM river_job WHERE ` + waitingInRounds + ` AND scheduled_at < ` + endOfRounds
)

var firstRound = time.Date(2000, time.January, 1, 0, 0, 0, 0, time.UTC)

// placement is the metadata of a delivery that waits in a round.
type placement struct {
	Owner string `json:"owner"`
	Round int64  `json:"round"`
	// Open is the round that a latecomer joins while this delivery is at the front.
	Open int64 `json:"open"`
}

// deliverInTurn queues the first delivery of a job. On PostgreSQL, an owner's
// submissions that are in flight together may share a round.
func (q *Queue) deliverInTurn(ctx context.Context, tx *sql.Tx, d delivery, owner string) error {
	var open, next sql.NullInt64
	// A cancelled or deleted job leaves its delivery behind, which must not count.
	err := tx.QueryRowContext(ctx, `SELECT
		(SELECT CAST(metadata ->> 'open' AS BIGINT)`+fromRounds+` ORDER BY scheduled_at, id LIMIT 1),
		(SELECT CAST(metadata ->> 'round' AS BIGINT) + 1`+fromRounds+` AND metadata ->> 'owner' = $1
			AND (SELECT job.state FROM schedd_job job WHERE job.id = args ->> 'job') = 'queued'
			ORDER BY scheduled_at DESC LIMIT 1)`, owner).Scan(&open, &next)
	if err != nil {
		return err
	}
	round := max(open.Int64, next.Int64)
	place := placement{Owner: owner, Round: round, Open: round}
	if open.Valid && !next.Valid {
		place.Open++
	}
	metadata, err := json.Marshal(place)
	if err != nil {
		return err
	}
	_, err = q.Store.River().InsertTx(ctx, tx, d, &river.InsertOpts{
		Priority: roundPriority, ScheduledAt: firstRound.Add(time.Duration(round) * roundStep), Metadata: metadata,
	})
	return err
}

// Hooks makes a delivery available at once. River would hold one that has a
// scheduled_at, even a past one, until its scheduler's next sweep.
func (delivery) Hooks() []rivertype.Hook {
	return []rivertype.Hook{river.HookInsertBeginFunc(func(_ context.Context, params *rivertype.JobInsertParams) error {
		params.State = rivertype.JobStateAvailable
		return nil
	})}
}

// promoteRepeated moves to the front the deliveries that River has snoozed or will
// retry. They have had their turn, and their real scheduled_at is behind every round.
func (q *Queue) promoteRepeated(ctx context.Context) error {
	return q.call(ctx, "promote repeated deliveries", 0, func(ctx context.Context) error {
		_, err := q.Store.Writer.ExecContext(ctx,
			`UPDATE river_job SET priority = $1 WHERE `+waitingInRounds+` AND scheduled_at > `+endOfRounds, returnedPriority)
		return err
	})
}
