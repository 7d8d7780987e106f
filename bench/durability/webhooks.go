package main

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"net/http"
	"net/http/httptest"
	"strconv"
	"sync"
	"time"

	standardwebhooks "github.com/standard-webhooks/standard-webhooks/libraries/go"
)

// ordersPerJob is how many of the scenario's requests there are for each that is a job.
const ordersPerJob = 20

// flakyReceiver fails half its requests, at random, and keeps only what it answered with 2xx.
type flakyReceiver struct {
	*httptest.Server
	mu       sync.Mutex
	dice     *rand.Rand
	verifier *standardwebhooks.Webhook
	// arrived holds each event's webhook-id, by its seq or its job's id.
	arrived           map[string]string
	failures, repeats int
	wrong             error
}

func (f *flakyReceiver) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	body, err := io.ReadAll(r.Body)
	if err != nil {
		return // Its sender was killed.
	}
	f.mu.Lock()
	defer f.mu.Unlock()
	if f.dice.IntN(2) == 0 {
		f.failures++
		if f.dice.IntN(10) == 0 {
			panic(http.ErrAbortHandler) // It drops the connection.
		}
		w.WriteHeader(http.StatusInternalServerError)
		return
	}
	if err := f.keep(body, r.Header); err != nil {
		f.wrong = fmt.Errorf("%s: %w", body, err)
	}
}

func (f *flakyReceiver) keep(body []byte, header http.Header) error {
	var delivery struct {
		Type string
		Data struct {
			Seq int
			ID  string
		}
	}
	if err := errors.Join(f.verifier.Verify(body, header), json.Unmarshal(body, &delivery)); err != nil {
		return err
	}
	name, id := strconv.Itoa(delivery.Data.Seq), header.Get(standardwebhooks.HeaderWebhookID)
	if delivery.Type == "job.finished" {
		name = delivery.Data.ID
	}
	if first, repeated := f.arrived[name]; repeated {
		f.repeats++
		if first != id {
			return fmt.Errorf("it came as %s, and again as %s", first, id)
		}
	}
	f.arrived[name] = id
	return nil
}

// webhook is the part of the contract's Webhook that the scenario reads.
type webhook struct {
	ID, Secret       string
	Backlog, Dropped int
}

// subscribe makes the receiver's webhook.
func (f *flakyReceiver) subscribe(ctx context.Context, c client) (webhook, error) {
	f.mu.Lock()
	defer f.mu.Unlock()
	hook, err := decode[webhook](c.call(ctx, http.MethodPost, "/v1/webhooks", nil, fmt.Appendf(nil, `{"url": %q}`, f.URL)))
	if err == nil {
		f.verifier, err = standardwebhooks.NewWebhook(hook.Secret)
	}
	return hook, err
}

// startReceiver also returns the flags of a service that sends to it. Its pauses and leases are
// shorter than the defaults only so that the run is: some deliveries fail 15 times in a row.
func (s *stage) startReceiver() (*flakyReceiver, []string) {
	f := &flakyReceiver{dice: rand.New(rand.NewPCG(s.seed, 0)), arrived: map[string]string{}}
	f.Server = httptest.NewServer(f)
	s.cleanups = append(s.cleanups, func() error {
		f.Close()
		return nil
	})
	return f, []string{"--webhook-origins", f.URL, "--webhook-retry=1ms", crashLease}
}

func webhooksPostgres(ctx context.Context, s *stage) error {
	receiver, flags := s.startReceiver()
	c, schema, err := s.postgresCluster(ctx, flags...)
	if err != nil {
		return err
	}
	return s.deliver(ctx, c, receiver, cutConnections(ctx, schema))
}

func webhooksSQLite(ctx context.Context, s *stage) error {
	receiver, flags := s.startReceiver()
	c, err := s.cluster(ctx, 1, s.sqlite(), flags...)
	if err != nil {
		return err
	}
	return s.deliver(ctx, c, receiver)
}

// deliver books and runs jobs while replicas are killed and other mishaps strike. Once the backlog
// is empty, the receiver must have every event and the end of every job.
func (s *stage) deliver(ctx context.Context, c cluster, receiver *flakyReceiver, others ...mishap) error {
	user := c.client
	user.persistent = true
	hook, err := receiver.subscribe(ctx, user)
	if err != nil {
		return err
	}
	if _, err := user.call(ctx, http.MethodPut, cinema, nil, cinemaSettings()); err != nil {
		return err
	}
	requests, kills := s.size(5000, 600), s.size(20, 4)
	strike, jobs := s.mishaps(ctx, c, requests, kills, others), make([]finished, requests/ordersPerJob)
	err = inParallel(ctx, crashClients, requests, func(ctx context.Context, n int) (err error) {
		if err := strike(n); err != nil {
			return err
		}
		if n%ordersPerJob != 0 {
			_, err = user.order(ctx, n, rand.New(rand.NewPCG(s.seed, uint64(n))))
			return err
		}
		r := s.smallRequest(n)
		r.idempotencyKey = strconv.Itoa(n)
		jobs[n/ordersPerJob], err = user.runJob(ctx, r)
		return err
	})
	if err != nil {
		return err
	}
	stored, err := user.readCinema(ctx)
	if err != nil {
		return err
	}
	// One more kill meets the deliveries of the last events, with no request to prompt another.
	for _, replica := range c.replicas {
		replica.Kill()
	}
	if err := c.replicas[0].Restart(ctx); err != nil {
		return err
	}
	if err := clientOf(c.replicas[0]).awaitDeliveries(ctx, hook); err != nil {
		return err
	}
	report("%d requests, %d kills, and then one of every replica", requests, kills)
	return receiver.audit(int(stored.Statistics.LastSeq), jobs)
}

// awaitDeliveries waits until a webhook has no backlog, and fails if it has dropped any.
func (c client) awaitDeliveries(ctx context.Context, hook webhook) (err error) {
	c.persistent = true
	for waiting := true; waiting; waiting = hook.Backlog > 0 {
		if err := sleep(ctx, 100*time.Millisecond); err != nil {
			return fmt.Errorf("%d deliveries are left: %w", hook.Backlog, err)
		}
		hook, err = decode[webhook](c.get(ctx, "/v1/webhooks/"+hook.ID))
		if err != nil {
			return err
		}
	}
	if hook.Dropped > 0 {
		return fmt.Errorf("%d deliveries were dropped", hook.Dropped)
	}
	return nil
}

func (f *flakyReceiver) audit(events int, jobs []finished) error {
	f.mu.Lock()
	defer f.mu.Unlock()
	if f.wrong != nil {
		return f.wrong
	}
	for seq := 1; seq <= events; seq++ {
		if f.arrived[strconv.Itoa(seq)] == "" {
			return fmt.Errorf("event %d of %d never arrived", seq, events)
		}
	}
	for _, j := range jobs {
		if f.arrived[j.ID] == "" {
			return fmt.Errorf("the end of job %s never arrived", j.ID)
		}
	}
	report("all %d events and the ends of %d jobs arrived, signed, through %d failed attempts; %d came again", events, len(jobs), f.failures, f.repeats)
	return nil
}
