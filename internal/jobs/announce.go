package jobs

import (
	"context"
	"database/sql"

	"github.com/schedd/schedd/internal/store"
)

// transition runs an UPDATE of one job that may end it, and announces it if it does. It returns
// the job's new state, or sql.ErrNoRows.
func (q *Queue) transition(ctx context.Context, tx *sql.Tx, update string, args ...any) (State, error) {
	var (
		id, owner  string
		state      State
		hasWebhook bool
	)
	err := tx.QueryRowContext(ctx, update+` RETURNING id, owner, state, `+store.OwnerHasWebhook, args...).Scan(&id, &owner, &state, &hasWebhook)
	if err != nil || !state.Final() || !hasWebhook || q.Announce == nil {
		return state, err
	}
	job, err := scanJob(tx.QueryRowContext(ctx, selectJobs+ifOwned, id, owner))
	if err != nil {
		return state, err
	}
	return state, q.Announce(ctx, tx, owner, job)
}
