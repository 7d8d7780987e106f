package store

import (
	"errors"
	"fmt"
	"path/filepath"
	"testing"
)

func TestCachedStatementsSurviveNestingAndEviction(t *testing.T) {
	db, err := openSQLite(filepath.Join(t.TempDir(), "test.db"))
	if err != nil {
		t.Fatal(err)
	}
	defer db.Close()
	tx, err := db.Writer.BeginTx(t.Context(), nil)
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = tx.Rollback() }()

	for i := range 3 * maxIdleStatements {
		query := fmt.Sprintf(`SELECT $1 + %d UNION ALL SELECT $1`, i/2)
		outer, inner := tx.QueryRowContext(t.Context(), query, 1000), tx.QueryRowContext(t.Context(), query, 2000)
		var first, second int
		if err := errors.Join(outer.Scan(&first), inner.Scan(&second)); err != nil || first != 1000+i/2 || second != 2000+i/2 {
			t.Fatalf("%s gave %d and %d, %v", query, first, second, err)
		}
	}
}
