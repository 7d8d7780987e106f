package webhooks

import (
	"context"
	"database/sql"
	"errors"
	"time"

	"github.com/riverqueue/river"

	"github.com/schedd/schedd/internal/store"
)

const queueName = "webhooks"

// deliver is River's job: a prompt to send what a webhook has due. It is part of the stored format.
type deliver struct {
	Webhook string `json:"webhook"`
}

func (deliver) Kind() string { return "webhook" }

type worker struct {
	river.WorkerDefaults[deliver]
	service *Service
}

func (w *worker) Timeout(*river.Job[deliver]) time.Duration {
	return 2 * (longestTurn + w.service.Timeout)
}

// Work never asks River to try again: a webhook that still has something due gets a new job when
// its leases end.
func (w *worker) Work(_ context.Context, job *river.Job[deliver]) error {
	s := w.service
	t, err := s.claim(job.Args.Webhook)
	if err == nil {
		err = t.run()
	}
	// A missing row is a webhook that is deleted, or another worker's.
	if err != nil && !errors.Is(err, sql.ErrNoRows) {
		s.Log.Warn().Err(err).Str("webhook", job.Args.Webhook).Msg("cannot send a webhook's deliveries; they are kept")
	}
	return nil
}

// isFree is the condition that a worker may take a webhook, and isIdle that it also has no job.
func (s *Service) isFree() string {
	return `(NOT disabled AND claimed_until <= ` + s.Store.Clock + ` AND paused_until <= ` + s.Store.Clock + `)`
}

func (s *Service) isIdle() string {
	return `(` + s.isFree() + ` AND queued_until <= ` + s.Store.Clock + `)`
}

// queueJob gives a job to a webhook that is idle. If another transaction has its row, that one is
// giving it a job or ending a turn, and queueDue sees to whatever is left.
func (s *Service) queueJob(ctx context.Context, tx *sql.Tx, id string) error {
	needed, err := store.Changed(ctx, tx, `UPDATE schedd_webhook SET queued_until = `+s.Store.Clock+` + $2
		WHERE id = (SELECT id FROM schedd_webhook WHERE id = $1 AND `+s.isIdle()+s.Store.UnlessLocked+`)`, id, s.Lease.Microseconds())
	if needed {
		_, err = s.Store.River().InsertTx(ctx, tx, deliver{Webhook: id}, &river.InsertOpts{Queue: queueName})
	}
	return err
}

// queueDue gives a job to each idle webhook that has something due.
func (s *Service) queueDue(ctx context.Context) error {
	scanID := func(row store.Scanner) (id string, err error) {
		err = row.Scan(&id)
		return id, err
	}
	var due []string
	err := s.Store.Call(ctx, "find deliveries that are due", 0, func(ctx context.Context) (err error) {
		due, err = store.Collect(ctx, s.Store.Reader, scanID, `SELECT id FROM schedd_webhook hook
			WHERE `+s.isIdle()+` AND (SELECT min(due_at) FROM schedd_delivery WHERE webhook = hook.id) <= `+s.Store.Clock+`
			ORDER BY claimed_until LIMIT $1`, receiversAtOnce)
		return err
	})
	if err != nil || len(due) == 0 {
		return err
	}
	return s.Store.Transact(ctx, "queue deliveries", 0, func(ctx context.Context, tx *sql.Tx) error {
		for _, id := range due {
			if err := s.queueJob(ctx, tx, id); err != nil {
				return err
			}
		}
		return nil
	})
}
