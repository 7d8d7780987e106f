package webhooks

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"net/http"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/schedd/schedd/internal/store"
	"github.com/schedd/schedd/internal/webhooks/webhookstest"
)

func TestEachEventArrivesOnceAndSignedOverTwoReplicas(t *testing.T) {
	onEachDatabase(t, func(t *testing.T, database string) {
		const events = page + 23 // More than a page, and every size of statement.
		receiver := webhookstest.NewReceiver(t, webhookstest.Status(http.StatusNoContent))
		a, b := start(t, database, Config{}, receiver), start(t, database, Config{}, receiver)
		webhook := a.subscribe(receiver)
		all := numbered(events)
		a.announce(ann, all[:events-1]...)
		b.announce(ann, all[events-1])
		b.awaitEmpty(webhook.ID)

		ids, bodies := map[string]bool{}, map[string]bool{}
		for _, attempt := range receiver.Attempts() {
			if err := attempt.Verify(webhook.Secret); err != nil || attempt.Verify(newSecret()) == nil {
				t.Fatalf("%s is not signed with its webhook's secret alone: %v", attempt.Body, err)
			}
			_, data, _ := strings.Cut(string(attempt.Body), `Z","data":`)
			ids[attempt.ID], bodies[data] = true, true
		}
		if got := len(receiver.Attempts()); got != events || len(ids) != events || len(bodies) != events || !bodies[`{"n":1}}`] {
			t.Errorf("%d attempts had %d ids and %d bodies, want %d of each", got, len(ids), len(bodies), events)
		}
	})
}

func TestOnlyCommittedEventsOfTheOwnerAndTypesAreSent(t *testing.T) {
	onEachDatabase(t, func(t *testing.T, database string) {
		receiver := webhookstest.NewReceiver(t, webhookstest.Status(http.StatusOK))
		s := start(t, database, Config{}, receiver)
		s.announce(ann, numbered(1)...)
		webhook := s.subscribe(receiver, "stream.*", "booking.late")
		s.announce("bob", numbered(1)...)
		undone := errors.New("undone")
		err := s.Store.Transact(t.Context(), "announce", 0, func(ctx context.Context, tx *sql.Tx) error {
			return errors.Join(s.Announce(ctx, tx, ann, numbered(1)), store.Abort(undone))
		})
		if !errors.Is(err, undone) {
			t.Fatal(err)
		}
		empty := []byte(`{}`)
		s.announce(ann, Event{"booking.accepted", empty}, Event{"booking.late", empty}, Event{"stream.moved", empty}, Event{"job.finished", empty})
		s.awaitEmpty(webhook.ID)

		got := receiver.Attempts()
		if len(got) != 2 {
			t.Fatalf("%d deliveries arrived, want 2", len(got))
		}
		if both := string(got[0].Body) + string(got[1].Body); !strings.Contains(both, `"type":"booking.late"`) || !strings.Contains(both, `"type":"stream.moved"`) {
			t.Errorf("these arrived: %s", both)
		}
	})
}

func TestAFailedDeliveryIsSentAgainAfterGrowingPauses(t *testing.T) {
	onEachDatabase(t, func(t *testing.T, database string) {
		const first, failures = 150 * time.Millisecond, 3
		receiver := webhookstest.NewReceiver(t, func(w http.ResponseWriter, _ *http.Request, before int) {
			if before < failures {
				http.Error(w, "the receiver's own words", http.StatusInternalServerError)
			}
		})
		s := start(t, database, Config{Retry: first}, receiver)
		id := s.subscribe(receiver).ID
		s.announce(ann, numbered(1)...)
		webhook, got := s.awaitEmpty(id), receiver.Attempts()
		if len(got) != failures+1 || len(webhook.Failures) != failures || webhook.Dropped != 0 {
			t.Fatalf("%d attempts left %+v", len(got), webhook)
		}
		for i := range failures {
			if pause := got[i+1].Time.Sub(got[i].Time); pause < first<<i || got[i+1].ID != got[0].ID || string(got[i+1].Body) != string(got[0].Body) {
				t.Errorf("attempt %d came after %s, as %s %s", i+2, pause, got[i+1].ID, got[i+1].Body)
			}
		}
		want := Failure{Time: webhook.Failures[0].Time, Delivery: got[0].ID, Type: "stream.fixed", Attempt: failures, Status: 500, Detail: "the receiver answered 500"}
		if webhook.Failures[0] != want {
			t.Errorf("the last failure is %+v, want %+v", webhook.Failures[0], want)
		}
		s.awaitMetric(`schedd_webhook_attempts_total{outcome="failed"} 3`)
	})
}

func TestRetryAfterHoldsBackTheWholeWebhook(t *testing.T) {
	onEachDatabase(t, func(t *testing.T, database string) {
		var asked atomic.Bool
		receiver := webhookstest.NewReceiver(t, func(w http.ResponseWriter, _ *http.Request, _ int) {
			if !asked.Swap(true) {
				w.Header().Set("Retry-After", "1")
				w.WriteHeader(http.StatusTooManyRequests)
			}
		})
		s := start(t, database, Config{}, receiver)
		id := s.subscribe(receiver).ID
		s.announce(ann, numbered(1)...)
		s.awaitFailure(id)
		s.announce(ann, numbered(1)...)
		got := receiver.Await(3)
		if pause := got[1].Time.Sub(got[0].Time); pause < time.Second {
			t.Errorf("the next attempt came after %s", pause)
		}
	})
}

func TestGoneDisablesAWebhookAndDropsItsBacklog(t *testing.T) {
	onEachDatabase(t, func(t *testing.T, database string) {
		receiver := webhookstest.NewReceiver(t, webhookstest.Status(http.StatusGone))
		s := start(t, database, Config{}, receiver)
		id := s.subscribe(receiver).ID
		s.announce(ann, numbered(50)...)
		s.await(id, "it is disabled", func(w Webhook) bool { return w.Disabled })
		s.announce(ann, numbered(7)...)
		s.awaitMetric(`schedd_webhook_dropped_total{reason="disabled"} 50`)
		if webhook := s.awaitEmpty(id); webhook.Dropped != 50 || len(receiver.Attempts()) > attemptsAtOnce {
			t.Errorf("%d attempts left %+v", len(receiver.Attempts()), webhook)
		}
	})
}

func TestARedirectIsAFailureEvenToAnAllowedOrigin(t *testing.T) {
	onEachDatabase(t, func(t *testing.T, database string) {
		target := webhookstest.NewReceiver(t, webhookstest.Status(http.StatusOK))
		statuses := []int{301, 302, 303, 307, 308}
		receiver := webhookstest.NewReceiver(t, func(w http.ResponseWriter, r *http.Request, before int) {
			http.Redirect(w, r, target.URL, statuses[before%len(statuses)])
		})
		s := start(t, database, Config{Retry: time.Millisecond}, receiver, target)
		id := s.subscribe(receiver).ID
		s.announce(ann, numbered(1)...)
		webhook := s.await(id, "every kind has failed", func(w Webhook) bool { return len(w.Failures) >= len(statuses) })
		if webhook.Backlog != 1 || len(target.Attempts()) > 0 || !strings.Contains(webhook.Failures[0].Detail, "redirects are not followed") {
			t.Errorf("the target had %d attempts, and the webhook is %+v", len(target.Attempts()), webhook)
		}
	})
}

func TestAReceiverThatHangsHoldsFewConnectionsAndDelaysNoOther(t *testing.T) {
	onEachDatabase(t, func(t *testing.T, database string) {
		slow, quick := webhookstest.NewReceiver(t, hang), webhookstest.NewReceiver(t, webhookstest.Status(http.StatusOK))
		s := start(t, database, Config{Timeout: time.Hour}, slow, quick)
		s.subscribe(slow)
		id := s.subscribe(quick).ID
		s.announce(ann, numbered(attemptsAtOnce)...)
		slow.Await(attemptsAtOnce)
		for range 10 {
			s.announce(ann, numbered(10)...)
		}
		s.awaitEmpty(id)
		if len(quick.Attempts()) != 100+attemptsAtOnce || len(slow.Attempts()) != attemptsAtOnce {
			t.Errorf("the quick receiver had %d attempts, and the slow one %d", len(quick.Attempts()), len(slow.Attempts()))
		}
		s.awaitMetric(fmt.Sprint("schedd_webhook_backlog ", 100+attemptsAtOnce))
	})
}

func TestAReceiverThatIsDownIsProbedAndNotSentItsWholeBacklog(t *testing.T) {
	onEachDatabase(t, func(t *testing.T, database string) {
		receiver := webhookstest.NewReceiver(t, webhookstest.Status(http.StatusServiceUnavailable))
		s := start(t, database, Config{Retry: time.Hour}, receiver)
		id := s.subscribe(receiver).ID
		s.announce(ann, numbered(200)...)
		s.await(id, "it is paused", func(w Webhook) bool { return len(w.Failures) >= downAfter })
		time.Sleep(2 * tick)
		if got := len(receiver.Attempts()); got >= downAfter+attemptsAtOnce {
			t.Errorf("it had %d attempts", got)
		}
	})
}

func TestFailuresWithNoAnswerSayWhy(t *testing.T) {
	onEachDatabase(t, func(t *testing.T, database string) {
		silent := webhookstest.NewReceiver(t, hang)
		abrupt := webhookstest.NewReceiver(t, func(http.ResponseWriter, *http.Request, int) { panic(http.ErrAbortHandler) })
		s := start(t, database, Config{Timeout: time.Second}, silent, abrupt)
		want := map[string]string{s.subscribe(silent).ID: "did not answer within 1s", s.subscribe(abrupt).ID: "the connection failed"}
		s.announce(ann, numbered(1)...)
		for id, detail := range want {
			s.await(id, "a failure says: "+detail, func(w Webhook) bool {
				return len(w.Failures) > 0 && w.Failures[0].Status == 0 && strings.Contains(w.Failures[0].Detail, detail)
			})
		}
	})
}

func TestTheBacklogKeepsItsNewestDeliveries(t *testing.T) {
	onEachDatabase(t, func(t *testing.T, database string) {
		const events, kept = 2*dropBatch + 40, 30
		receiver := webhookstest.NewReceiver(t, hang)
		s := start(t, database, Config{Backlog: kept, Timeout: time.Hour}, receiver)
		id := s.subscribe(receiver).ID
		s.announce(ann, numbered(events)...)
		s.awaitMetric(fmt.Sprint(`schedd_webhook_dropped_total{reason="overflow"} `, events-kept))
		s.awaitMetric(fmt.Sprint("schedd_webhook_backlog ", kept))
		var oldest string
		err := s.Store.Reader.QueryRowContext(t.Context(), `SELECT data FROM schedd_delivery ORDER BY id LIMIT 1`).Scan(&oldest)
		if want := fmt.Sprintf(`{"n":%d}`, events-kept+1); err != nil || oldest != want {
			t.Errorf("the oldest is %s, want %s: %v", oldest, want, err)
		}
		s.await(id, "it counts what was dropped", func(w Webhook) bool { return w.Dropped == events-kept })

		if err := s.Delete(t.Context(), ann, id); err != nil {
			t.Fatal(err)
		}
		s.awaitMetric(fmt.Sprint(`schedd_webhook_dropped_total{reason="deleted"} `, kept))
		s.awaitMetric("schedd_webhook_backlog 0")
	})
}

func TestADeliveryIsGivenUpAfterADay(t *testing.T) {
	onEachDatabase(t, func(t *testing.T, database string) {
		receiver := webhookstest.NewReceiver(t, hang)
		s := start(t, database, Config{Timeout: time.Hour}, receiver)
		id := s.subscribe(receiver).ID
		s.announce(ann, numbered(3)...)
		for data, age := range map[string]time.Duration{`{"n":1}`: 24*time.Hour + time.Minute, `{"n":2}`: 23 * time.Hour} {
			_, err := s.Store.Writer.ExecContext(t.Context(), `UPDATE schedd_delivery SET stored_at = stored_at - $1 WHERE data = $2`, age.Microseconds(), data)
			if err != nil {
				t.Fatal(err)
			}
		}
		s.awaitMetric(`schedd_webhook_dropped_total{reason="expired"} 1`)
		s.awaitMetric("schedd_webhook_backlog 2")
		s.await(id, "it counts what was dropped", func(w Webhook) bool { return w.Dropped == 1 })
		if age := s.backlog.Load().Age; age < 23*time.Hour || age > 24*time.Hour {
			t.Errorf("the backlog's age is %s", age)
		}
	})
}

func TestWhatAShutdownCutsShortIsSentByTheNextReplica(t *testing.T) {
	onEachDatabase(t, func(t *testing.T, database string) {
		receiver := webhookstest.NewReceiver(t, func(w http.ResponseWriter, r *http.Request, before int) {
			if before == 0 {
				hang(w, r, before)
			}
		})
		config := Config{Retry: time.Hour, Timeout: time.Hour, Lease: time.Hour}
		first := start(t, database, config, receiver)
		id := first.subscribe(receiver).ID
		first.announce(ann, numbered(3)...)
		receiver.Await(3)
		first.stop()
		if webhook := start(t, database, config, receiver).awaitEmpty(id); len(webhook.Failures) > 0 || len(receiver.Attempts()) != 6 {
			t.Errorf("%d attempts left %+v", len(receiver.Attempts()), webhook)
		}
	})
}

func TestAWorkerThatFallsSilentLosesItsWebhook(t *testing.T) {
	onEachDatabase(t, func(t *testing.T, database string) {
		receiver := webhookstest.NewReceiver(t, webhookstest.Status(http.StatusOK))
		s := start(t, database, Config{Lease: time.Second}, receiver)
		id := s.subscribe(receiver).ID
		silent, err := s.claim(id)
		if err != nil {
			t.Fatal(err)
		}
		s.announce(ann, numbered(1)...)
		s.awaitEmpty(id)
		silent.disabled = true
		if err := silent.store(true); !errors.Is(err, sql.ErrNoRows) {
			t.Errorf("the silent worker's write gave %v", err)
		}
	})
}

func TestThePausesStartAtFiveSecondsAndDoubleUpToAnHour(t *testing.T) {
	for failures, want := range map[int]time.Duration{1: 5 * time.Second, 2: 10 * time.Second, 10: 2560 * time.Second, 11: time.Hour, 1000: time.Hour} {
		if got := backoff(5*time.Second, failures); got != want {
			t.Errorf("the pause after %d failures is %s, want %s", failures, got, want)
		}
	}
}

func TestRetryAfterIsSecondsOrADate(t *testing.T) {
	now := time.Date(2027, 3, 5, 20, 0, 0, 0, time.UTC)
	for header, want := range map[string]time.Duration{
		"120": 2 * time.Minute, "Fri, 05 Mar 2027 20:10:00 GMT": 10 * time.Minute,
		"99999999999999999999": time.Hour, "Sat, 06 Mar 2027 20:00:00 GMT": time.Hour,
		"": 0, "-5": 0, "soon": 0, "Fri, 05 Mar 2027 19:00:00 GMT": 0,
	} {
		if got := retryAfter(header, now, time.Hour); got != want {
			t.Errorf("%q is %s, want %s", header, got, want)
		}
	}
}
