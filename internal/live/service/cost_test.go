package service

import (
	"context"
	"database/sql"
	"errors"
	"iter"
	"testing"
	"time"

	"github.com/schedd/schedd/internal/jobs/jobstest"
	"github.com/schedd/schedd/internal/live"
	"github.com/schedd/schedd/internal/live/storage"
	"github.com/schedd/schedd/internal/store/storetest"
)

func TestARepeatIsSoughtByItsIndexInAScheduleNewerThanTheStatistics(t *testing.T) {
	r := open(t, storetest.Postgres(t))
	add := func(schedule string) {
		r.exec(`INSERT INTO schedd_booking (schedule, number, id, closes_at, stored_at, body)
			SELECT ` + schedule + `, n, CAST(md5(CAST(n AS TEXT)) AS BYTEA), 0, 0, '{}' FROM generate_series(1, 3000) AS n`)
	}
	r.exec(`ALTER TABLE schedd_booking SET (autovacuum_enabled = off)`)
	add("1")
	r.exec(`ANALYZE schedd_booking`)
	add("2")
	r.check(r.Store.Transact(t.Context(), "test", 0, func(ctx context.Context, tx *sql.Tx) error {
		rowsRead := func() (count int) {
			r.check(tx.QueryRowContext(ctx, `SELECT seq_tup_read + idx_tup_fetch FROM pg_stat_xact_user_tables
				WHERE relid = CAST('schedd_booking' AS regclass)`).Scan(&count))
			return count
		}
		before := rowsRead()
		_, err := storage.On(r.Store, tx).BookingsOf(ctx, 2, []string{"a", "b", "c"})
		if read := rowsRead() - before; read > 0 {
			t.Errorf("looking for three new ids read %d bookings", read)
		}
		return err
	}))
}

func TestAFollowerReadsTheSharedTailUnlessItHasFallenBehind(t *testing.T) {
	r := open(t, storetest.SQLite(t))
	r.put(cinema, onTestClock())
	next, stop := iter.Pull2(r.Follow(t.Context(), cinema, 0, time.Hour))
	defer stop()
	_, err, _ := next()
	r.check(err)
	w := r.watch(cinema)
	defer r.followers.leave(cinema, w)
	book := func(count int) (last int64) {
		for range count {
			r.book(cinema, live.Request{Title: "a"})
		}
		last = r.row(cinema).Header.Seq
		jobstest.Eventually(t, "the tail is read", func() bool { return w.tail.Load().last() == last })
		return last
	}
	heard := int64(0)
	hear := func(last int64) {
		for heard < last {
			events, err, _ := next()
			r.check(err)
			for _, e := range events {
				if heard++; e.Seq != heard {
					t.Fatalf("event %d came in place of %d", e.Seq, heard)
				}
			}
		}
	}
	hear(book(tailLength + 1))

	last := book(3)
	r.exec(`DELETE FROM schedd_event`) // Only the tail has them now.
	hear(last)

	r.check(r.Delete(t.Context(), cinema, Always))
	if _, err, _ := next(); !errors.Is(err, ErrNoSchedule) {
		t.Errorf("the end is %v", err)
	}
}
