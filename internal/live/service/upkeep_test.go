package service

import (
	"errors"
	"fmt"
	"slices"
	"testing"
	"time"

	"github.com/schedd/schedd/internal/jobs"
	"github.com/schedd/schedd/internal/jobs/jobstest"
	"github.com/schedd/schedd/internal/live"
	"github.com/schedd/schedd/internal/live/storage"
	"github.com/schedd/schedd/internal/live/wire"
	"github.com/schedd/schedd/internal/store/storetest"
)

func TestAfterHoursWithNoReplicaStreamsAreFixedAsTheyWerePlanned(t *testing.T) {
	storetest.Each(t, func(t *testing.T, database string) {
		before := open(t, database)
		before.put(cinema, twoFilms())
		soon := instant(before.get(cinema).Now).Add(10 * time.Minute)
		for i, title := range []string{"a", "b", "a"} {
			before.book(cinema, live.Request{ID: fmt.Sprint(i), Title: title, At: soon.Add(time.Duration(i) * 10 * time.Minute)})
		}
		planned := before.bookings(cinema, storage.Page{Limit: 10})

		after := open(t, database, later(5*time.Hour))
		repeat := after.book(cinema, live.Request{ID: "0", Title: "a", At: soon})
		if !repeat.Repeated || repeat.State != live.BookingFixed {
			t.Errorf("a repeat gave %+v", repeat)
		}
		for i, b := range after.bookings(cinema, storage.Page{Limit: 10}) {
			if b.State != live.BookingFixed || b.Start != planned[i].Start {
				t.Errorf("%+v became %+v", planned[i], b)
			}
		}
		for _, e := range after.events(cinema, 0) {
			if e.Type == live.EventStreamFixed && (e.Stream.Bookings == 0 || instant(e.Time) > instant(e.Stream.Start)) {
				t.Errorf("%+v was fixed at %s", e.Stream, e.Time)
			}
		}
		// A clock that steps back, as on another primary, takes nothing back.
		if b := before.book(cinema, live.Request{Title: "a"}); instant(b.At) < soon.Add(4*time.Hour) {
			t.Errorf("the time went back to %s", b.At)
		}
	})
}

func TestStreamsAreFixedThoughNobodyAsks(t *testing.T) {
	storetest.Each(t, func(t *testing.T, database string) {
		r := open(t, database)
		r.put(cinema, twoFilms())
		r.book(cinema, live.Request{Title: "a"})
		open(t, database, later(2*time.Hour)).run()
		jobstest.Eventually(t, "the booking is fixed", func() bool { return r.row(cinema).Header.Statistics.Served == 1 })
	})
}

func TestEveryScheduleIsPlannedWhileJobsHoldAllTheWorkers(t *testing.T) {
	storetest.Each(t, func(t *testing.T, database string) {
		r := open(t, database)
		held := make(chan struct{})
		go func() {
			_ = r.Pool.Run(t.Context(), jobs.Jobs, "", func() error {
				close(held)
				<-t.Context().Done()
				return nil
			})
		}()
		<-held
		settings := twoFilms()
		settings.Grid = time.Second // The first plan is due at once.
		var refs []Ref
		for i := range 6 {
			ref := Ref{Owner: fmt.Sprint(i % 2), Name: fmt.Sprint("s", i)}
			r.put(ref, settings)
			r.book(ref, live.Request{Title: "a", At: instant(r.get(ref).Now).Add(10 * time.Minute)})
			refs = append(refs, ref)
		}
		// The first is held by a worker that has vanished.
		r.exec(`UPDATE schedd_schedule SET claimed_until = ` + r.Store.Clock + ` + 1500000 WHERE name = 's0'`)
		r.run()
		jobstest.Eventually(t, "each has a plan", func() bool {
			return !slices.ContainsFunc(refs, func(ref Ref) bool { return r.row(ref).Header.Statistics.Replans == 0 })
		})
		if r.metric("schedd_live_replan_lateness_seconds_count") < 6 || r.metric(`schedd_live_replans_total{outcome="failed"}`) != 0 {
			t.Error("the plans were not counted, or some failed")
		}
	})
}

func TestAnOverloadedPlannerKeepsItsQueueShortAndOwnersTakeTurns(t *testing.T) {
	storetest.Each(t, func(t *testing.T, database string) {
		r := open(t, database)
		for i := range backlogPerWorker + 1 {
			r.put(Ref{Owner: "many", Name: fmt.Sprint(i)}, twoFilms())
		}
		r.put(cinema, twoFilms())
		r.exec(`UPDATE schedd_schedule SET plan_at = CASE owner WHEN 'many' THEN 1 ELSE 2 END`)
		r.check(r.Store.River().Stop(t.Context())) // No job is taken from here on.
		// Each round comes after the leases of the one before have ended.
		for round := range 3 {
			r.check(r.queuePlans(t.Context(), &storage.Agenda{Clock: noon.Add(time.Duration(round) * 2 * planLease)}))
		}
		if queued, turn := r.count("river_job"), r.count("schedd_schedule WHERE owner = 'ann' AND queued_until > 0"); queued != backlogPerWorker || turn != 1 {
			t.Errorf("%d jobs wait, and %d for the owner of one schedule", queued, turn)
		}
	})
}

func TestIdleSchedulesHaveNothingDue(t *testing.T) {
	r := open(t, storetest.SQLite(t))
	r.put(cinema, twoFilms())
	r.put(Ref{Name: "test"}, onTestClock())
	r.book(Ref{Name: "test"}, live.Request{Title: "a"})
	r.check(r.readAgenda(t.Context(), nil))
	if agenda := r.agenda.Load(); agenda.Fix != live.Never || agenda.Plan != live.Never || agenda.Sweep <= agenda.Clock {
		t.Errorf("the agenda is %+v", agenda)
	}
}

func TestATestClockPlansAsTheScheduleInMemoryDoes(t *testing.T) {
	r := open(t, storetest.SQLite(t))
	r.put(cinema, onTestClock())
	memory, err := live.New(0, onTestClock(), live.Limits{})
	r.check(err)
	for i := range 12 {
		now := noon.Add(time.Duration(i) * 4 * time.Minute)
		_, err := r.MoveClock(t.Context(), cinema, given(now))
		r.check(errors.Join(err, memory.RunUntil(t.Context(), now, live.PlanOptions{})))
		request := live.Request{ID: fmt.Sprint(i), Title: "aab"[i%3:][:1], Weight: 1}
		want, err := memory.Book(now, request)
		r.check(err)
		if got := r.book(cinema, request); instant(got.Start) != want.Start {
			t.Fatalf("booking %d starts at %s, and in memory at %s", i, got.Start, want.Start)
		}
	}
	if got, want := r.row(cinema).Header.Statistics, memory.Header().Statistics; got != want || want.Replans == 0 {
		t.Errorf("the statistics are %+v, and in memory %+v", got, want)
	}
}

func TestWhatHasEndedExpiresAndOpenPromisesStay(t *testing.T) {
	storetest.Each(t, func(t *testing.T, database string) {
		r := open(t, database)
		r.put(cinema, twoFilms())
		now := instant(r.get(cinema).Now)
		r.book(cinema, live.Request{ID: "old", Title: "a"})
		r.book(cinema, live.Request{ID: "recent", Title: "a", At: now.Add(30 * time.Hour)})
		r.book(cinema, live.Request{ID: "open", Title: "b", At: now.Add(100 * time.Hour)})
		expired := open(t, database, later(3*time.Hour)).get(cinema).Statistics.LastSeq

		r = open(t, database, later(40*time.Hour))
		r.get(cinema)
		r.check(r.readAgenda(t.Context(), nil))
		r.check(r.sweep(t.Context(), r.agenda.Load()))
		if ids := wire.Each(r.bookings(cinema, storage.Page{Limit: 10}), func(b *wire.Booking) string { return b.ID }); fmt.Sprint(ids) != "[recent open]" {
			t.Errorf("%v are left", ids)
		}
		_, err := r.Events(t.Context(), cinema, expired-1, 10)
		if gone, ok := errors.AsType[*ExpiredError](err); !ok || gone.Last != expired {
			t.Errorf("reading events that have expired gave %v", err)
		}
		if oldest, next := r.events(cinema, Oldest)[0].Seq, r.events(cinema, expired)[0].Seq; oldest != expired+1 || next != oldest {
			t.Errorf("the events go on at %d and %d, not after %d", oldest, next, expired)
		}
		r.verify(cinema)
	})
}

func TestAnIdleCopyDoesNotShowWhatHasExpired(t *testing.T) {
	r := open(t, storetest.SQLite(t))
	r.put(cinema, twoFilms())
	start := instant(r.book(cinema, live.Request{ID: "old", Title: "a"}).Start)
	later(start.Sub(instant(r.get(cinema).Now)))(&r.Config)
	if r.get(cinema).Statistics.Fixed != 1 {
		t.Fatal("the film has not started")
	}
	later(48 * time.Hour)(&r.Config)
	r.check(r.readAgenda(t.Context(), nil))
	r.check(r.sweep(t.Context(), r.agenda.Load()))
	if b, err := r.Booking(t.Context(), cinema, "old"); !errors.Is(err, ErrNoBooking) {
		t.Errorf("it shows %+v, %v", b, err)
	}
}

func TestADeletedScheduleIsErasedEvenIfItsReplicaDies(t *testing.T) {
	storetest.Each(t, func(t *testing.T, database string) {
		r := open(t, database)
		crashed := Ref{Name: "crashed"}
		for _, ref := range []Ref{cinema, crashed} {
			r.put(ref, onTestClock())
			r.book(ref, live.Request{Title: "a"})
			_, err := r.AddOutage(t.Context(), ref, given(live.Outage{Channel: 2, To: noon.Add(time.Hour)}))
			r.check(err)
		}
		r.check(r.Delete(t.Context(), cinema, Always))
		r.check(storage.On(r.Store, r.Store.Writer).Unname(t.Context(), r.row(crashed).ID, 0))
		r.run()
		jobstest.Eventually(t, "the rows are gone", func() bool { return r.count("schedd_schedule") == 0 })
		for _, table := range tables {
			if r.count(table) > 0 {
				t.Errorf("%s still has rows", table)
			}
		}
	})
}
