// Package webhookstest gives tests a receiver of deliveries, on the loopback address.
package webhookstest

import (
	"io"
	"net/http"
	"net/http/httptest"
	"slices"
	"sync"
	"testing"
	"time"

	standardwebhooks "github.com/standard-webhooks/standard-webhooks/libraries/go"

	"github.com/schedd/schedd/internal/jobs/jobstest"
)

// Attempt is a request that a Receiver got.
type Attempt struct {
	ID     string
	Time   time.Time
	Header http.Header
	Body   []byte
}

// Verify checks the attempt's signature as a receiver would.
func (a Attempt) Verify(secret string) error {
	verifier, err := standardwebhooks.NewWebhook(secret)
	if err != nil {
		return err
	}
	return verifier.Verify(a.Body, a.Header)
}

// Receiver records every attempt before it answers.
type Receiver struct {
	*httptest.Server
	t        *testing.T
	mu       sync.Mutex
	attempts []Attempt
}

// Answer replies to an attempt. before counts the earlier ones of the same delivery.
type Answer func(w http.ResponseWriter, r *http.Request, before int)

// Status always answers with one status.
func Status(status int) Answer {
	return func(w http.ResponseWriter, _ *http.Request, _ int) { w.WriteHeader(status) }
}

// NewReceiver starts a receiver, which stops when the test ends.
func NewReceiver(t *testing.T, answer Answer) *Receiver {
	receiver := &Receiver{t: t}
	seen := map[string]int{}
	receiver.Server = httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		body, err := io.ReadAll(r.Body)
		if err != nil {
			return
		}
		id := r.Header.Get(standardwebhooks.HeaderWebhookID)
		receiver.mu.Lock()
		receiver.attempts = append(receiver.attempts, Attempt{ID: id, Time: time.Now(), Header: r.Header, Body: body})
		before := seen[id]
		seen[id]++
		receiver.mu.Unlock()
		answer(w, r, before)
	}))
	t.Cleanup(receiver.Close)
	return receiver
}

// Attempts returns those so far, in order.
func (r *Receiver) Attempts() []Attempt {
	r.mu.Lock()
	defer r.mu.Unlock()
	return slices.Clone(r.attempts)
}

// Await returns the attempts once there are at least so many.
func (r *Receiver) Await(count int) []Attempt {
	r.t.Helper()
	jobstest.Eventually(r.t, "the receiver has had its attempts", func() bool { return len(r.Attempts()) >= count })
	return r.Attempts()
}
