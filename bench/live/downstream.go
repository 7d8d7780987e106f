package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"strings"
	"time"
)

// receive is three receivers of webhooks: one that answers at once, one never, and one with 503.
func receive(w http.ResponseWriter, r *http.Request) {
	_, _ = io.Copy(io.Discard, r.Body) // The server notices a sender's leaving only after that.
	switch r.URL.Path {
	case "/hanging":
		<-r.Context().Done()
	case "/down":
		w.WriteHeader(http.StatusServiceUnavailable)
	}
}

// fetch returns an answer's header and the size of its body, if it has the status that is wanted.
func (r *rig) fetch(ctx context.Context, method, path, body, etag string, want int) (http.Header, int64, error) {
	request, err := http.NewRequestWithContext(ctx, method, r.process.URL()+path, strings.NewReader(body))
	if err != nil {
		return nil, 0, err
	}
	request.Header.Set("If-None-Match", etag)
	reply, err := r.client.Do(request)
	if err != nil {
		return nil, 0, err
	}
	defer reply.Body.Close()
	size, err := io.Copy(io.Discard, reply.Body)
	if reply.StatusCode != want {
		err = errors.Join(err, fmt.Errorf("%s %s: status %d, want %d", method, path, reply.StatusCode, want))
	}
	return reply.Header, size, err
}

func (r *rig) filledOnATestClock(ctx context.Context) (*cinema, error) {
	s := catalogue(titles, channels)
	s.TestClock = opening
	return r.filled(ctx, s)
}

// withWebhooks takes the steady load with no webhook, and again as each receiver gets one.
func withWebhooks(ctx context.Context, r *rig) error {
	c, err := r.filledOnATestClock(ctx)
	if err != nil {
		return err
	}
	for _, receiver := range []string{"none", "quick", "hanging", "down"} {
		if receiver != "none" {
			request := fmt.Sprintf(`{"url": "%s/%s"}`, r.receivers.URL, receiver)
			if _, _, err := r.fetch(ctx, http.MethodPost, "/v1/webhooks", request, "", http.StatusCreated); err != nil {
				return err
			}
		}
		steady, err := c.take(ctx, load{clients: clients, rate: steadyRate, more: lasting(steadyTime / 2)})
		if err != nil {
			return err
		}
		delivered, err := r.process.Metric(ctx, `schedd_webhook_attempts_total{outcome="delivered"}`)
		if err != nil {
			return err
		}
		report("%s: %s; %.0f delivered so far", receiver, steady, delivered)
		r.target(steady.percentile(99) <= slowest, "a 99th percentile within "+slowest.String())
	}
	return nil
}

// pollingFeeds reads the calendar and the guide of an unchanging schedule, whole and by its ETag.
func pollingFeeds(ctx context.Context, r *rig) error {
	const polls = 2000
	c, err := r.filledOnATestClock(ctx)
	if err == nil {
		err = c.move(ctx, 30*time.Minute)
	}
	if err != nil {
		return err
	}
	for _, format := range []string{"ics", "xmltv"} {
		path, began := "/v1/schedules/"+c.name+"/streams?format="+format, time.Now()
		header, size, err := r.fetch(ctx, http.MethodGet, path, "", "", http.StatusOK)
		if err != nil {
			return err
		}
		first := time.Since(began)
		each := func(etag string, want int) (float64, error) {
			spent, err := r.spent(ctx, func() (err error) {
				for i := 0; i < polls && err == nil; i++ {
					_, _, err = r.fetch(ctx, http.MethodGet, path, "", etag, want)
				}
				return err
			})
			return ms(spent.processor) / polls, err
		}
		whole, errWhole := each("", http.StatusOK)
		unchanged, errUnchanged := each(header.Get("ETag"), http.StatusNotModified)
		if err := errors.Join(errWhole, errUnchanged); err != nil {
			return err
		}
		report("%s: %d bytes, first in %.1f ms; then %.2f ms of processor whole, and %.2f ms for a 304", format, size, ms(first), whole, unchanged)
	}
	return nil
}
