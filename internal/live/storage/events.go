package storage

import (
	"context"

	"github.com/schedd/schedd/internal/live"
	"github.com/schedd/schedd/internal/store"
)

// Event is an entry of a schedule's log.
type Event struct {
	Seq  int64
	Type live.EventType
	// JSON is the whole event, as the API shows it.
	JSON []byte
}

var eventTable = newTable("schedd_event", "seq, type, stored_at, body", "", func(args []any, e *Event, storedAt int64) ([]any, error) {
	return append(args, e.Seq, string(e.Type), storedAt, string(e.JSON)), nil
})

// Append adds events to the log of a locked schedule.
func (c Conn) Append(ctx context.Context, r *Row, events []Event) error {
	return eventTable.write(ctx, c, r, events)
}

// Events returns the first of the events that are kept and come after a seq.
func (c Conn) Events(ctx context.Context, schedule, after int64, limit int) ([]Event, error) {
	scan := func(row store.Scanner) (e Event, err error) {
		err = row.Scan(&e.Seq, &e.Type, &e.JSON)
		return e, err
	}
	return store.Collect(ctx, c.on, scan, `SELECT seq, type, body FROM schedd_event WHERE schedule = $1 AND seq > $2 ORDER BY seq LIMIT $3`,
		schedule, after, limit)
}
