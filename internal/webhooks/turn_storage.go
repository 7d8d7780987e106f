package webhooks

import (
	"context"
	"database/sql"
	"slices"
	"time"

	"github.com/go-json-experiment/json"
	standardwebhooks "github.com/standard-webhooks/standard-webhooks/libraries/go"

	"github.com/schedd/schedd/internal/store"
)

// idsAtOnce is how many deliveries one statement names.
const idsAtOnce = 16

// claim begins a turn, or returns sql.ErrNoRows.
func (s *Service) claim(webhook string) (*turn, error) {
	now := time.Now()
	t := &turn{
		service: s, webhook: webhook, flying: map[string]bool{}, ended: make(chan outcome, attemptsAtOnce),
		began: now, lastBusy: now, renewed: now,
	}
	err := s.Store.Call(context.Background(), "claim a webhook", 0, func(ctx context.Context) error {
		var secret string
		var failures []byte
		err := s.Store.Writer.QueryRowContext(ctx, `UPDATE schedd_webhook SET turn = turn + 1, queued_until = 0, claimed_until = `+s.Store.Clock+` + $2
			WHERE id = $1 AND `+s.isFree()+` RETURNING turn, url, secret, failures`, webhook, s.Lease.Microseconds()).Scan(&t.number, &t.url, &secret, &failures)
		if err == nil {
			t.signer, err = standardwebhooks.NewWebhook(secret)
		}
		if err == nil {
			err = json.Unmarshal(failures, &t.failures)
		}
		return err
	})
	return t, err
}

func scanDelivery(row store.Scanner) (d delivery, err error) {
	var storedAt sql.Null[int64]
	err = row.Scan(&d.id, &d.Type, &d.Data, &storedAt, &d.attempts)
	d.storedAt = store.TimeOf(storedAt)
	return d, err
}

// refill takes the deliveries that have been due longest, unless the webhook has been deleted.
// The clock is in a subquery, which lets PostgreSQL search the index by it.
func (t *turn) refill() error {
	db := t.service.Store
	return db.Call(context.Background(), "read deliveries", 0, func(ctx context.Context) error {
		due, err := store.Collect(ctx, db.Reader, scanDelivery, `SELECT id, type, data, stored_at, attempts FROM schedd_delivery
			WHERE webhook = $1 AND due_at <= (SELECT `+db.Clock+` FROM schedd_webhook WHERE id = $1) ORDER BY due_at LIMIT $2`, t.webhook, page)
		t.waiting = slices.DeleteFunc(due, func(d delivery) bool { return t.flying[d.id] })
		return err
	})
}

// store writes the outcomes so far, and renews the lease or ends it. It returns sql.ErrNoRows if
// the webhook is no longer this turn's.
func (t *turn) store(last bool) error {
	s, lease := t.service, t.service.Lease
	if last {
		lease = 0
	}
	failures, err := json.Marshal(t.failures)
	if err != nil {
		return err
	}
	t.renewed = time.Now()
	err = s.Store.Transact(context.Background(), "store the outcomes of deliveries", 0, func(ctx context.Context, tx *sql.Tx) error {
		var clock int64
		err := tx.QueryRowContext(ctx, `UPDATE schedd_webhook
			SET claimed_until = `+s.Store.Clock+` + $3, paused_until = `+s.Store.Clock+` + $4, disabled = $5, failures = $6
			WHERE id = $1 AND turn = $2 RETURNING `+s.Store.Clock,
			t.webhook, t.number, lease.Microseconds(), t.pause.Microseconds(), t.disabled, string(failures)).Scan(&clock)
		if err != nil {
			return err
		}
		return t.storeOutcomes(ctx, tx, clock)
	})
	t.outcomes = nil
	return err
}

func (t *turn) storeOutcomes(ctx context.Context, tx *sql.Tx, clock int64) error {
	var delivered []string
	failedByPause := map[time.Duration][]string{}
	for _, o := range t.outcomes {
		if o.failure == "" {
			delivered = append(delivered, o.id)
			continue
		}
		pause := max(backoff(t.service.Retry, o.attempts+1), o.retryAfter)
		failedByPause[pause] = append(failedByPause[pause], o.id)
	}
	for pause, failed := range failedByPause {
		const putOff = `UPDATE schedd_delivery SET attempts = attempts + 1, due_at = $2 WHERE webhook = $1`
		if err := forIDs(ctx, tx, failed, putOff, t.webhook, clock+pause.Microseconds()); err != nil {
			return err
		}
	}
	return forIDs(ctx, tx, delivered, `DELETE FROM schedd_delivery WHERE webhook = $1`, t.webhook)
}

// forIDs runs a statement, which ends in a condition, on the deliveries that have some ids. A short
// list is padded with repeats, so that there is one statement to prepare.
func forIDs(ctx context.Context, tx *sql.Tx, ids []string, statement string, args ...any) error {
	statement += ` AND id IN (` + store.Placeholders(len(args)+1, idsAtOnce) + `)`
	for some := range slices.Chunk(ids, idsAtOnce) {
		all := slices.Clone(args)
		for i := range idsAtOnce {
			all = append(all, some[i%len(some)])
		}
		if _, err := tx.ExecContext(ctx, statement, all...); err != nil {
			return err
		}
	}
	return nil
}
