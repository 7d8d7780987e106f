package store

import (
	"context"
	"database/sql"
	"fmt"
	"strings"
)

// OwnerHasWebhook is an SQL expression for a query on a table that has an owner. With it, a change
// learns that nobody is to be told without a further query.
const OwnerHasWebhook = `EXISTS (SELECT 1 FROM schedd_webhook WHERE subscriber = owner AND NOT disabled)`

// Executor is a database or a transaction.
type Executor interface {
	QueryContext(ctx context.Context, query string, args ...any) (*sql.Rows, error)
	ExecContext(ctx context.Context, query string, args ...any) (sql.Result, error)
}

// Changed runs a statement and reports whether it touched a row.
func Changed(ctx context.Context, db Executor, statement string, args ...any) (bool, error) {
	result, err := db.ExecContext(ctx, statement, args...)
	if err != nil {
		return false, err
	}
	rows, err := result.RowsAffected()
	return rows > 0, err
}

// Collect runs a query and scans each of its rows.
func Collect[T any](ctx context.Context, db Executor, scan func(Scanner) (T, error), query string, args ...any) ([]T, error) {
	rows, err := db.QueryContext(ctx, query, args...)
	if err != nil {
		return nil, err
	}
	defer rows.Close()
	var all []T
	for rows.Next() {
		row, err := scan(rows)
		if err != nil {
			return nil, err
		}
		all = append(all, row)
	}
	return all, rows.Err()
}

// Scanner is a row of a query.
type Scanner interface{ Scan(into ...any) error }

// Placeholders returns "$first, $first+1, …".
func Placeholders(first, count int) string {
	names := make([]string, count)
	for i := range names {
		names[i] = fmt.Sprintf("$%d", first+i)
	}
	return strings.Join(names, ", ")
}
