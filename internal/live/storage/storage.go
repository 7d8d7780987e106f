// Package storage keeps live schedules in the tables of migration 2. It holds their SQL, and
// decides nothing.
//
// Every change to a schedule is made in a transaction that has first locked its [Row], so the
// changes of all replicas form one sequence. Only open records are ever loaded; closed ones are
// looked up by index, so no operation costs more as the history grows.
//
// Records are stored as the JSON of their types in package live, whose field names are therefore
// part of the stored format.
package storage

import (
	"context"
	"database/sql"
	"fmt"

	"github.com/go-json-experiment/json"
	jsonv1 "github.com/go-json-experiment/json/v1"

	"github.com/schedd/schedd/internal/live"
	"github.com/schedd/schedd/internal/store"
)

// Conn runs statements on a transaction, or on the store's Reader or Writer. Use it within the
// store's Call or Transact.
type Conn struct {
	db *store.Store
	on Executor
}

// Executor is a database or a transaction.
type Executor interface {
	store.Executor
	QueryRowContext(ctx context.Context, query string, args ...any) *sql.Row
}

// On returns a Conn for one of db's transactions, or its Reader or Writer.
func On(db *store.Store, on Executor) Conn { return Conn{db: db, on: on} }

// An unknown member is an error, so that a renamed field cannot lose its value in silence.
var recordOptions = json.JoinOptions(json.OmitZeroStructFields(true), json.RejectUnknownMembers(true), jsonv1.FormatDurationAsNano(true))

func encode[T any](record *T) (string, error) {
	body, err := json.Marshal(record, recordOptions)
	if err != nil {
		return "", store.Abort(fmt.Errorf("encode a %T: %w", record, err))
	}
	return string(body), nil
}

func decode[T any](body []byte, record *T) error {
	if err := json.Unmarshal(body, record, recordOptions); err != nil {
		return store.Abort(fmt.Errorf("%w: decode a stored %T: %w", live.ErrBroken, record, err))
	}
	return nil
}

// scanRecord reads a row whose one column is a body.
func scanRecord[T any](row store.Scanner) (record T, err error) {
	var body []byte
	if err = row.Scan(&body); err == nil {
		err = decode(body, &record)
	}
	return record, err
}

// nullIfNever and neverIfNull convert the times that may never come.
func nullIfNever(t live.Instant) sql.NullInt64 {
	return sql.NullInt64{Int64: int64(t), Valid: t < live.Never}
}

func neverIfNull(t sql.NullInt64) live.Instant {
	if !t.Valid {
		return live.Never
	}
	return live.Instant(t.Int64)
}
