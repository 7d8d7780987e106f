package webhooks

import (
	"context"
	"database/sql"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/schedd/schedd/internal/store"
)

// Event is something to tell an owner's receivers.
type Event struct {
	Type string
	// Data is a JSON object.
	Data []byte
}

// subscription is a webhook as Announce sees it.
type subscription struct {
	id    string
	types []string
	// idle says that it has no job, no worker and no pause.
	idle bool
	// clock is the database's time.
	clock int64
}

func scanSubscription(row store.Scanner) (sub subscription, err error) {
	var types string
	err = row.Scan(&sub.id, &types, &sub.idle, &sub.clock)
	sub.types = strings.Fields(types)
	return sub, err
}

func (sub *subscription) wants(eventType string) bool {
	return len(sub.types) == 0 || slices.ContainsFunc(sub.types, func(pattern string) bool {
		prefix, wild := strings.CutSuffix(pattern, "*")
		return pattern == eventType || wild && strings.HasPrefix(eventType, prefix)
	})
}

// Announce stores the deliveries of some events in the transaction that stores those. It waits for
// no row's lock, so webhooks do not tie one schedule's transactions to another's.
func (s *Service) Announce(ctx context.Context, tx *sql.Tx, owner string, events []Event) error {
	subscriptions, err := store.Collect(ctx, tx, scanSubscription,
		`SELECT id, types, `+s.isIdle()+`, `+s.Store.Clock+` FROM schedd_webhook WHERE subscriber = $1 AND NOT disabled`, owner)
	if err != nil {
		return err
	}
	for _, sub := range subscriptions {
		wanted := slices.DeleteFunc(slices.Clone(events), func(e Event) bool { return !sub.wants(e.Type) })
		err := insertDeliveries(ctx, tx, sub, wanted)
		if err == nil && sub.idle && len(wanted) > 0 {
			err = s.queueJob(ctx, tx, sub.id)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// insertSizes are the rows of one statement. They are few, so that each stays prepared, and a
// booking's one or two events take one.
var insertSizes = []int{16, 4, 2, 1}

func insertDeliveries(ctx context.Context, tx *sql.Tx, sub subscription, events []Event) error {
	// An id is the time, then a count from a random start.
	serial := rand.Uint64() >> 1
	for _, size := range insertSizes {
		for ; len(events) >= size; events = events[size:] {
			rows, args := make([]string, size), []any{sub.id, sub.clock}
			for i, e := range events[:size] {
				serial++
				rows[i] = "($1, $2, $2, " + store.Placeholders(len(args)+1, 3) + ")"
				args = append(args, fmt.Sprintf("msg_%014x%016x", sub.clock, serial), e.Type, string(e.Data))
			}
			_, err := tx.ExecContext(ctx, `INSERT INTO schedd_delivery (webhook, stored_at, due_at, id, type, data) VALUES `+strings.Join(rows, ", "), args...)
			if err != nil {
				return err
			}
		}
	}
	return nil
}
