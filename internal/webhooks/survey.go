package webhooks

import (
	"context"
	"database/sql"
	"errors"
	"math"
	"time"

	"github.com/schedd/schedd/internal/metrics"
	"github.com/schedd/schedd/internal/store"
)

// dropBatch is how many deliveries one transaction drops, so that other writers soon get their turn.
const dropBatch = 500

// backlog is the deliveries of one webhook.
type backlog struct {
	webhook string
	size    int
	// disabled is NULL if the webhook has been deleted.
	disabled sql.NullBool
	// oldest is when the first of them was stored, and clock the database's time.
	oldest, clock int64
	// newest is the last id.
	newest string
}

func scanBacklog(row store.Scanner) (b backlog, err error) {
	err = row.Scan(&b.webhook, &b.size, &b.newest, &b.disabled, &b.oldest, &b.clock)
	return b, err
}

// survey measures every backlog for the metrics, and drops what is not to be kept.
func (s *Service) survey(ctx context.Context) error {
	var all []backlog
	err := s.Store.Call(ctx, "measure the backlog of webhooks", 0, func(ctx context.Context) (err error) {
		all, err = store.Collect(ctx, s.Store.Reader, scanBacklog, `SELECT webhook, size, newest,
			(SELECT disabled FROM schedd_webhook WHERE id = backlog.webhook),
			(SELECT stored_at FROM schedd_delivery WHERE webhook = backlog.webhook ORDER BY id LIMIT 1), `+s.Store.Clock+`
			FROM (SELECT webhook, count(*) AS size, max(id) AS newest FROM schedd_delivery GROUP BY webhook) AS backlog`)
		return err
	})
	if err != nil {
		return err
	}
	var total metrics.WebhookBacklog
	for _, b := range all {
		if b.disabled.Valid && !b.disabled.Bool {
			total.Deliveries += b.size
			total.Age = max(total.Age, time.Duration(b.clock-b.oldest)*time.Microsecond)
		}
	}
	s.backlog.Store(&total)
	for _, b := range all {
		err = errors.Join(err, s.trim(ctx, b))
	}
	return err
}

func (s *Service) trim(ctx context.Context, b backlog) error {
	const whenever = math.MaxInt64
	expiry := b.clock - s.Lifetime.Microseconds()
	switch {
	case !b.disabled.Valid:
		return s.drop(ctx, b.webhook, b.newest, whenever, metrics.WebhookDeleted)
	case b.disabled.Bool:
		return s.drop(ctx, b.webhook, b.newest, whenever, metrics.WebhookDisabled)
	case b.size > s.Backlog:
		last, err := s.lastInExcess(ctx, b.webhook)
		if err != nil {
			return err
		}
		return s.drop(ctx, b.webhook, last, whenever, metrics.WebhookOverflow)
	case b.oldest < expiry:
		return s.drop(ctx, b.webhook, b.newest, expiry, metrics.WebhookExpired)
	}
	return nil
}

// lastInExcess returns the id of the newest delivery that does not fit, or nothing. Replicas that
// drop up to an id, and not a number of deliveries, do not drop too many between them.
func (s *Service) lastInExcess(ctx context.Context, webhook string) (id string, err error) {
	err = s.Store.Call(ctx, "find the excess of a backlog", 0, func(ctx context.Context) error {
		return s.Store.Reader.QueryRowContext(ctx, `SELECT coalesce((
			SELECT id FROM schedd_delivery WHERE webhook = $1 ORDER BY id DESC LIMIT 1 OFFSET $2), '')`, webhook, s.Backlog).Scan(&id)
	})
	return id, err
}

// drop gives up a webhook's deliveries up to an id, if they were stored before a time. It locks the
// webhook's row first, as a worker does, so the two cannot deadlock.
func (s *Service) drop(ctx context.Context, webhook, last string, before int64, reason metrics.WebhookDrop) error {
	for dropped := int64(dropBatch); dropped == dropBatch; {
		err := s.Store.Transact(ctx, "drop deliveries", 0, func(ctx context.Context, tx *sql.Tx) error {
			if _, err := tx.ExecContext(ctx, `SELECT 1 FROM schedd_webhook WHERE id = $1`+s.Store.ForUpdate, webhook); err != nil {
				return err
			}
			result, err := tx.ExecContext(ctx, `DELETE FROM schedd_delivery WHERE webhook = $1 AND stored_at < $3 AND id IN (
				SELECT id FROM schedd_delivery WHERE webhook = $1 AND id <= $2 ORDER BY id LIMIT $4)`, webhook, last, before, dropBatch)
			if err == nil {
				dropped, err = result.RowsAffected()
			}
			if err == nil {
				_, err = tx.ExecContext(ctx, `UPDATE schedd_webhook SET dropped = dropped + $2 WHERE id = $1`, webhook, dropped)
			}
			return err
		})
		if err != nil {
			return err
		}
		s.Metrics.Dropped(reason, dropped)
	}
	return nil
}
