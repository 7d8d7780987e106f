package webhooks

import (
	"context"
	"net/http"
	"slices"
	"time"

	standardwebhooks "github.com/standard-webhooks/standard-webhooks/libraries/go"
)

const (
	// attemptsAtOnce is how many requests a webhook has on their way.
	attemptsAtOnce = 8
	// beat is how often a worker stores its outcomes and looks for new deliveries, of which it takes
	// up to page.
	beat, page = 100 * time.Millisecond, 512
	// linger is how long a worker waits for more, so that steady events need no new job.
	linger = time.Second
	// longestTurn is how long a worker starts attempts before it makes way for other webhooks.
	longestTurn = 30 * time.Second
	// A receiver that is down for so many attempts in a row gets a pause, so that the work of probing
	// it does not grow with its backlog.
	downAfter = 2 * attemptsAtOnce
	// recentFailures is how many a webhook keeps.
	recentFailures = 20
)

// A turn is one worker's claim on a webhook. One goroutine owns it; attempts only send to ended.
type turn struct {
	service *Service
	webhook string
	number  int64
	url     string
	signer  *standardwebhooks.Webhook

	// A delivery is waiting, then flying, then among the outcomes, until those are stored.
	waiting  []delivery
	flying   map[string]bool
	ended    chan outcome
	outcomes []outcome
	failures []Failure
	// down counts the attempts in a row that found the receiver down.
	down int
	// pause and disabled end the turn, and are stored with its end.
	pause    time.Duration
	disabled bool

	began, lastBusy, renewed time.Time
}

// run sends until the turn is over. After an error the lease runs out, and whatever was not stored
// is sent again.
func (t *turn) run() error {
	ctx, abandon := context.WithCancel(t.service.sending)
	defer abandon()
	beats := time.NewTicker(beat)
	defer beats.Stop()
	err := t.refill()
	for err == nil {
		t.launch(ctx)
		if t.over() && len(t.flying) == 0 {
			return t.store(true)
		}
		select {
		case o := <-t.ended:
			t.note(o)
		case <-beats.C:
			err = t.keepUp()
		}
	}
	return err
}

// over reports whether no more attempts may start.
func (t *turn) over() bool {
	idle := len(t.waiting)+len(t.flying) == 0 && time.Since(t.lastBusy) > linger
	return idle || t.pause > 0 || t.disabled || t.service.taking.Err() != nil || time.Since(t.began) > longestTurn
}

func (t *turn) launch(ctx context.Context) {
	for len(t.waiting) > 0 && len(t.flying) < attemptsAtOnce && !t.over() {
		d := t.waiting[0]
		t.waiting, t.flying[d.id] = t.waiting[1:], true
		go func() { t.ended <- t.service.attempt(ctx, t.url, t.signer, d) }()
	}
}

func (t *turn) note(o outcome) {
	s := t.service
	delete(t.flying, o.id)
	t.lastBusy = o.ended
	if o.status == 0 && s.sending.Err() != nil {
		return // The shutdown cut it short, which is not the receiver's failure.
	}
	s.Metrics.Attempted(o.failure == "")
	t.outcomes = append(t.outcomes, o)
	t.down++
	if !o.receiverIsDown() {
		t.down = 0
	}
	if o.failure == "" {
		return
	}
	failure := Failure{Time: o.ended.UTC().Truncate(time.Millisecond), Delivery: o.id, Type: o.Type, Attempt: o.attempts + 1, Status: o.status, Detail: o.failure}
	t.failures = slices.Insert(t.failures[:min(len(t.failures), recentFailures-1)], 0, failure)
	t.disabled = t.disabled || o.status == http.StatusGone
	t.pause = max(t.pause, o.retryAfter)
	if t.down >= downAfter {
		t.pause = max(t.pause, s.Retry)
	}
}

// keepUp is the work of a beat. It stores first, or refill would find what has just been sent.
func (t *turn) keepUp() error {
	if len(t.outcomes) > 0 || time.Since(t.renewed) > t.service.Lease/5 {
		if err := t.store(false); err != nil {
			return err
		}
	}
	if len(t.waiting) > 0 || t.over() {
		return nil
	}
	return t.refill()
}
