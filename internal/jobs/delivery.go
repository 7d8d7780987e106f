package jobs

import (
	"context"
	"database/sql"
	"time"

	"github.com/riverqueue/river"
)

const (
	// deliverySlack is how long past its time limit River waits for a delivery
	// before it makes it again. By then redeliver has usually done so.
	deliverySlack = 15 * time.Second

	// A job that goes back to the queue has waited its turn already.
	returnedPriority = 1
)

// delivery is River's job: a prompt to claim one of ours. It is part of the
// stored format.
type delivery struct {
	Job       string        `json:"job"`
	TimeLimit time.Duration `json:"time_limit"`
}

func (delivery) Kind() string { return "solve" }

func (q *Queue) deliver(ctx context.Context, tx *sql.Tx, d delivery, priority int) error {
	_, err := q.Store.River().InsertTx(ctx, tx, d, &river.InsertOpts{Priority: priority})
	return err
}

type worker struct {
	river.WorkerDefaults[delivery]
	queue *Queue
}

func (*worker) Timeout(job *river.Job[delivery]) time.Duration {
	return job.Args.TimeLimit + deliverySlack
}

func (*worker) NextRetry(*river.Job[delivery]) time.Time { return time.Now().Add(time.Second) }

// Work ignores River's deadline: the time limit counts from when a worker is
// free, and a second delivery of a claimed job does nothing.
func (w *worker) Work(_ context.Context, job *river.Job[delivery]) error {
	err := w.queue.work(job.Args)
	if err != nil && w.queue.taking.Err() != nil {
		return river.JobSnooze(0)
	}
	return err
}
