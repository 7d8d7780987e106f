package storage

import (
	"context"
	"fmt"
	"strings"

	"github.com/schedd/schedd/internal/store"
)

// batchSizes are the numbers of rows that one statement may write. They are few, so that every
// statement stays prepared, and small, as SQLite's driver binds parameters in quadratic time.
var batchSizes = [...]int{16, 8, 4, 2, 1}

// table writes rows of one kind, several to a statement.
type table[T any] struct {
	// statements has one for each of batchSizes.
	statements [len(batchSizes)]string
	// values appends a record's values for the columns after the first, which is the schedule.
	values func(args []any, record *T, storedAt int64) ([]any, error)
}

// newTable describes a table whose rows start with the schedule's id. onConflict ends its statements.
func newTable[T any](name, columns, onConflict string, values func([]any, *T, int64) ([]any, error)) *table[T] {
	t := &table[T]{values: values}
	width := strings.Count(columns, ",") + 1
	for i, size := range batchSizes {
		rows := make([]string, size)
		for row := range rows {
			rows[row] = "($1, " + store.Placeholders(2+row*width, width) + ")"
		}
		t.statements[i] = fmt.Sprintf("INSERT INTO %s (schedule, %s) VALUES %s %s", name, columns, strings.Join(rows, ", "), onConflict)
	}
	return t
}

// replacing returns the clause by which a row takes the place of the one with its key.
func replacing(key string, columns ...string) string {
	for i, column := range columns {
		columns[i] = column + " = excluded." + column
	}
	return "ON CONFLICT (" + key + ") DO UPDATE SET " + strings.Join(columns, ", ")
}

// write stores records, no two of which have one key.
func (t *table[T]) write(ctx context.Context, c Conn, r *Row, records []T) (err error) {
	for i, size := range batchSizes {
		for ; len(records) >= size; records = records[size:] {
			args := []any{r.ID}
			for j := range size {
				if args, err = t.values(args, &records[j], int64(r.Clock)); err != nil {
					return err
				}
			}
			if _, err = c.on.ExecContext(ctx, t.statements[i], args...); err != nil {
				return err
			}
		}
	}
	return nil
}

// remove erases the rows of a table that have the given numbers.
func (c Conn) remove(ctx context.Context, table string, schedule int64, numbers []int64) error {
	for _, size := range batchSizes {
		for ; len(numbers) >= size; numbers = numbers[size:] {
			args := []any{schedule}
			for _, number := range numbers[:size] {
				args = append(args, number)
			}
			_, err := c.on.ExecContext(ctx, `DELETE FROM `+table+` WHERE schedule = $1 AND number IN (`+store.Placeholders(2, size)+`)`, args...)
			if err != nil {
				return err
			}
		}
	}
	return nil
}
