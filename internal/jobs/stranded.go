package jobs

import (
	"context"
	"database/sql"
	"encoding/json"

	"github.com/riverqueue/river"
	"github.com/riverqueue/river/rivertype"

	"github.com/schedd/schedd/internal/store"
)

// redeliver sends a job out again if a replica took its delivery a lease ago and has
// not claimed it. That replica has died, or has no free worker. River would repeat
// the delivery too, but only after the job's whole time limit.
func (q *Queue) redeliver(ctx context.Context) error {
	const most = 10_000 // River's limit on a list
	var taken *river.JobListResult
	err := q.call(ctx, "list deliveries", 0, func(ctx context.Context) (err error) {
		taken, err = q.Store.River().JobList(ctx, river.NewJobListParams().Kinds(delivery{}.Kind()).States(rivertype.JobStateRunning).First(most))
		return err
	})
	if err != nil || len(taken.Jobs) == 0 {
		return err
	}
	now, err := q.Store.Now(ctx)
	if err != nil {
		return err
	}
	for _, row := range taken.Jobs {
		if row.AttemptedAt == nil || now.Sub(*row.AttemptedAt) < q.Lease {
			continue
		}
		var d delivery
		if err := json.Unmarshal(row.EncodedArgs, &d); err != nil {
			return err
		}
		if err := q.redeliverOne(ctx, d); err != nil {
			return err
		}
	}
	return nil
}

// redeliverOne leases the queued job to its new delivery, so that all replicas
// together make at most one in each lease.
func (q *Queue) redeliverOne(ctx context.Context, d delivery) error {
	return q.change(ctx, "deliver a job again", 0, func(ctx context.Context, tx *sql.Tx) error {
		stranded, err := store.Changed(ctx, tx, `UPDATE schedd_job SET lease_until = `+q.Store.Clock+` + $2`+ifQueued+` AND lease_until < `+q.Store.Clock,
			d.Job, q.Lease.Microseconds())
		if err != nil || !stranded {
			return err
		}
		return q.deliver(ctx, tx, d, returnedPriority)
	})
}
