package jobs

import (
	"errors"
	"fmt"
	"testing"
	"time"

	"github.com/schedd/schedd/internal/store/storetest"
)

func TestLeasesAndTimesFollowTheDatabasesClock(t *testing.T) {
	for name, skew := range map[string]time.Duration{"ahead": 48 * time.Hour, "behind": -48 * time.Hour} {
		t.Run(name, func(t *testing.T) {
			storetest.Each(t, func(t *testing.T, database string) {
				q := newQueue(t, database, func(c *QueueConfig) { c.Lease = time.Minute })
				q.Store.Clock = fmt.Sprintf("(%s + %d)", q.Store.Clock, skew.Microseconds())
				r := running(t, q)
				done, held := r.until(r.submit(quick), in(Succeeded)), r.until(r.submit(endless), searching)
				now, err := r.Store.Now(t.Context())
				if err != nil {
					t.Fatal(err)
				}
				leaseEnd := time.UnixMicro(int64(r.number(`SELECT lease_until FROM schedd_job WHERE state = 'running'`)))
				for i, stored := range []time.Time{now, done.CreatedAt, done.FinishedAt, held.StartedAt, leaseEnd} {
					if (time.Until(stored) - skew).Abs() > time.Hour {
						t.Errorf("time %d is %v, which is not by the database's clock", i, stored)
					}
				}

				if err := errors.Join(r.rescue(t.Context()), r.expire(t.Context())); err != nil {
					t.Fatal(err)
				}
				if untouched := r.number(`SELECT count(*) FROM schedd_job WHERE crashes = 0`); untouched != 2 {
					t.Errorf("upkeep left %d of 2 healthy jobs alone", untouched)
				}
			})
		})
	}
}
