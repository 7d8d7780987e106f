package service

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"os"
	"path"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/schedd/schedd/internal/jobs"
	"github.com/schedd/schedd/internal/jobs/jobstest"
	"github.com/schedd/schedd/internal/live"
	"github.com/schedd/schedd/internal/live/storage"
	"github.com/schedd/schedd/internal/live/wire"
	"github.com/schedd/schedd/internal/store"
	"github.com/schedd/schedd/internal/store/storetest"
)

const loads = "schedd_live_loads_total"

func TestBookingsThatRaceOnTwoReplicasAreTakenOnce(t *testing.T) {
	storetest.Each(t, func(t *testing.T, database string) {
		const bookings = 60
		replicas := []*replica{open(t, database), open(t, database)}
		var made, accepted atomic.Int32
		var clients sync.WaitGroup
		for client := range 8 {
			clients.Go(func() {
				r := replicas[client%2]
				_, created, err := r.Put(t.Context(), cinema, onTestClock(), "", Always)
				if created {
					made.Add(1)
				}
				for i := 0; i < bookings && err == nil; i++ {
					n := (i + 15*(client/2)) % bookings
					var booked Booked
					booked, err = r.Book(t.Context(), cinema, given(live.Request{ID: fmt.Sprint(n), Title: "ab"[n%2:][:1], At: noon.Add(time.Duration(n) * time.Minute)}))
					if !booked.Repeated {
						accepted.Add(1)
					}
				}
				if err != nil {
					t.Error(err)
				}
			})
		}
		clients.Wait()
		r := replicas[0]
		if listed := len(r.bookings(cinema, storage.Page{Limit: 7})); made.Load() != 1 || accepted.Load() != bookings || listed != bookings {
			t.Errorf("made %d times, with %d bookings accepted and %d listed", made.Load(), accepted.Load(), listed)
		}
		r.events(cinema, 0)
		if events, last := r.count("schedd_event"), r.row(cinema).Header.Seq; int64(events) != last {
			t.Errorf("%d events are stored, and the last is %d", events, last)
		}
		r.verify(cinema)
	})
}

// together makes some calls share one transaction, in order.
func (r *replica) together(ref Ref, calls ...func()) {
	var running sync.WaitGroup
	held, release := make(chan struct{}), make(chan struct{})
	running.Go(func() {
		_, _ = view(r.t.Context(), r.Service, ref, func(*state) (bool, error) {
			close(held)
			<-release
			return true, nil
		})
	})
	<-held
	for i, call := range calls {
		running.Go(call)
		jobstest.Eventually(r.t, "the call is queued", func() bool {
			r.desks.mu.Lock()
			defer r.desks.mu.Unlock()
			return len(r.desks.byRef[ref].queue) == i+1
		})
	}
	close(release)
	running.Wait()
}

func TestRequestsThatShareATransactionSeeEachOther(t *testing.T) {
	storetest.Each(t, func(t *testing.T, database string) {
		r := open(t, database)
		r.put(cinema, onTestClock())
		var answers []string
		var mu sync.Mutex
		book := func(id, title string) func() {
			return func() {
				booked, err := r.Book(t.Context(), cinema, given(live.Request{ID: id, Title: title}))
				mu.Lock()
				defer mu.Unlock()
				answers = append(answers, fmt.Sprint(id, " ", booked.State, " ", outcomeOf(booked, err)))
			}
		}
		cancel := func() { _, _ = r.Cancel(t.Context(), cinema, "x") }
		r.together(cinema, book("x", "a"), book("x", "a"), book("y", "unknown"), cancel, book("x", "a"), book("z", "b"))
		slices.Sort(answers)
		want := []string{"x cancelled repeated", "x planned accepted", "x planned repeated", "y  invalid", "z planned accepted"}
		if !slices.Equal(answers, want) {
			t.Errorf("the answers are %q", answers)
		}

		version := r.row(cinema).Header.Version
		r.together(cinema, book("1", "a"), book("2", "b"), book("3", "a"))
		if writes := r.row(cinema).Header.Version - version; writes != 1 {
			t.Errorf("three bookings took %d writes", writes)
		}

		// The closed booking is in the second, partly filled, statement that looks for repeats.
		var many []func()
		for i := range 18 {
			many = append(many, book(fmt.Sprint("new", i), "a"))
		}
		answers = nil
		r.together(cinema, append(many, book("x", "a"))...)
		if slices.Sort(answers); answers[17] != "new9 planned accepted" || answers[18] != "x cancelled repeated" {
			t.Errorf("the answers are %q", answers)
		}
	})
}

func TestAFailedTransactionLeavesNoTrace(t *testing.T) {
	storetest.Each(t, func(t *testing.T, database string) {
		var fault func() error
		r := open(t, database, func(c *Config) {
			c.Announce = func(context.Context, *sql.Tx, Ref, []storage.Event) error { return fault() }
		})
		r.put(cinema, onTestClock())
		r.exec(`INSERT INTO schedd_webhook (id, subscriber, url, types, secret, idempotency_key, created_at) VALUES ('w', 'ann', '', '', '', '', 0)`)
		request := live.Request{ID: "x", Title: "a"}

		fault = func() error { return errors.New("the disk is full") }
		if _, err := r.Book(t.Context(), cinema, given(request)); !errors.Is(err, store.ErrUnavailable) {
			t.Errorf("a failure gave %v", err)
		}
		fault = func() error { panic("a bug") }
		if _, err := r.Book(t.Context(), cinema, given(request)); !is[*jobs.PanicError](err) {
			t.Errorf("a panic gave %v", err)
		}
		fault = func() error { return nil }
		if r.book(cinema, request).Repeated || r.events(cinema, 0)[0].Booking.ID != "x" || r.get(cinema).Statistics.Accepted != 1 {
			t.Error("a failed booking left something behind")
		}
	})
}

func TestACopyCatchesUpByTheJournalOrIsLoadedAnew(t *testing.T) {
	storetest.Each(t, func(t *testing.T, database string) {
		writer, reader := open(t, database), open(t, database)
		writer.put(cinema, onTestClock())
		reader.get(cinema)
		total := 0
		// The second lag wraps around the journal's end, and the third is beyond its reach.
		for _, step := range []struct{ lag, loads int }{{10, 1}, {storage.JournalLength, 1}, {storage.JournalLength + 1, 2}} {
			for range step.lag {
				writer.book(cinema, live.Request{Title: "a"})
			}
			total += step.lag
			if planned := *reader.get(cinema).Statistics.Planned; planned != total || reader.metric(loads) != float64(step.loads) {
				t.Errorf("after a lag of %d: %d of %d bookings, by %v loads", step.lag, planned, total, reader.metric(loads))
			}
		}

		writer.check(writer.Delete(t.Context(), cinema, Always))
		writer.put(cinema, onTestClock())
		if planned := *reader.get(cinema).Statistics.Planned; planned != 0 {
			t.Errorf("a schedule that was made anew has %d bookings", planned)
		}
	})
}

var tables = []string{"schedd_schedule", "schedd_settings", "schedd_booking", "schedd_stream", "schedd_outage", "schedd_demand", "schedd_event", "schedd_journal"}

func TestACopyOfChangesThatAFailoverLostIsDiscarded(t *testing.T) {
	storetest.Each(t, func(t *testing.T, database string) {
		for lag := 1; lag <= 2; lag++ {
			ref := Ref{Name: fmt.Sprint("s", lag)}
			old, other := open(t, database), open(t, database)
			old.put(ref, onTestClock())
			for _, table := range tables {
				old.exec("CREATE TABLE standby_" + table + " AS SELECT * FROM " + table)
			}
			old.book(ref, live.Request{ID: "lost", Title: "a"})
			for _, table := range tables {
				old.exec(fmt.Sprintf("DELETE FROM %s; INSERT INTO %[1]s SELECT * FROM standby_%[1]s; DROP TABLE standby_%[1]s", table))
			}
			for range lag {
				other.book(ref, live.Request{Title: "b"})
			}
			if _, err := old.Booking(t.Context(), ref, "lost"); !errors.Is(err, ErrNoBooking) || *old.get(ref).Statistics.Planned != lag {
				t.Errorf("after %d other bookings, the lost one gives %v", lag, err)
			}
		}
	})
}

func TestTheCacheKeepsTheSchedulesLastUsed(t *testing.T) {
	r := open(t, storetest.SQLite(t), func(c *Config) { c.Cache = 50 * recordBytes })
	use := func(name string) {
		r.put(Ref{Name: name}, onTestClock())
		r.get(Ref{Name: name})
		jobstest.Eventually(t, "every desk is idle", func() bool {
			r.desks.mu.Lock()
			defer r.desks.mu.Unlock()
			return r.desks.idle.Len() == len(r.desks.byRef)
		})
	}
	for _, name := range strings.Fields("a b a c a d a") {
		use(name)
	}
	if r.desks.count() != 2 || r.metric(loads) != 4 {
		t.Errorf("%d schedules are cached, after %v loads", r.desks.count(), r.metric(loads))
	}
}

func TestAFollowerHearsOfAnotherReplicaUntilTheScheduleIsDeleted(t *testing.T) {
	storetest.Each(t, func(t *testing.T, database string) {
		writer, reader := open(t, database), open(t, database)
		writer.put(cinema, onTestClock())
		var heard []int64
		var end error
		booked := false
		for events, err := range reader.Follow(t.Context(), cinema, Oldest, time.Hour) {
			heard, end = append(heard, wire.Each(events, func(e *storage.Event) int64 { return e.Seq })...), err
			if !booked {
				writer.book(cinema, live.Request{Title: "a"})
				booked = true
			}
			if len(events) > 0 {
				writer.check(writer.Delete(t.Context(), cinema, Always))
			}
		}
		if !slices.Equal(heard, []int64{1, 2}) || !errors.Is(end, ErrNoSchedule) || len(reader.followers.byRef) != 0 {
			t.Errorf("heard %v, then %v", heard, end)
		}
	})
}

// The dumps are those of package jobs, which checks their jobs.
func TestEveryReleasedFormatHoldsSchedules(t *testing.T) {
	for format := 1; format <= store.Format; format++ {
		storetest.Each(t, func(t *testing.T, database string) {
			kind, _, _ := strings.Cut(path.Base(t.Name()), "#") // A repeated name gets a number.
			dump, err := os.ReadFile(fmt.Sprintf("../../jobs/testdata/format-%d.%s.sql", format, kind))
			if err == nil {
				_, err = storetest.Open(t, database).Writer.ExecContext(t.Context(), string(dump))
			}
			if err != nil {
				t.Fatal(err)
			}
			r := open(t, database)
			r.put(cinema, onTestClock())
			r.book(cinema, live.Request{Title: "a"})
			if r.count("schedd_job") != 5 || r.count("schedd_format") != store.Format {
				t.Error("the migration lost jobs, or was not noted")
			}
			if format >= 2 {
				r.wantDumpedSchedule()
			}
		})
	}
}

func (r *replica) wantDumpedSchedule() {
	ref := Ref{Name: "cinema"}
	states := func() string {
		return fmt.Sprint(wire.Each(r.bookings(ref, storage.Page{Limit: 10}), func(b *wire.Booking) string { return b.ID + ":" + string(b.State) }))
	}
	schedule := r.get(ref)
	if got := states(); got != "[ended:fixed cancelled:cancelled running:fixed planned:planned]" || len(schedule.Outages) != 1 || len(schedule.Settings.Pinned) != 1 {
		r.t.Errorf("the dump has %s, and %+v", got, schedule)
	}
	r.verify(ref)
	_, err := r.MoveClock(r.t.Context(), ref, given(instant(schedule.Now).Add(24*time.Hour)))
	r.check(err)
	if got := states(); !strings.HasSuffix(got, "planned:fixed]") || int64(len(r.events(ref, 0))) != r.row(ref).Header.Seq {
		r.t.Errorf("a day later it has %s", got)
	}
}
