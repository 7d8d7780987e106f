package webhooks

import (
	"bytes"
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"slices"
	"strconv"
	"syscall"
	"time"

	"github.com/go-json-experiment/json"
	"github.com/go-json-experiment/json/jsontext"
	standardwebhooks "github.com/standard-webhooks/standard-webhooks/libraries/go"
)

const (
	// backoffLimit is the longest pause between two attempts, in first pauses: an hour, for 5 s.
	backoffLimit = 720
	// longestReply is how much of an answer is read, so that its connection can be used again.
	longestReply = 64 << 10
)

// delivery is an event on its way to one webhook.
type delivery struct {
	Event
	id       string
	storedAt time.Time
	// attempts counts those that failed.
	attempts int
}

// outcome is what became of an attempt.
type outcome struct {
	delivery
	ended time.Time
	// status is 0 if there was no answer.
	status int
	// failure is empty after a 2xx. It is for the owner, and holds nothing that the receiver wrote.
	failure    string
	retryAfter time.Duration
}

// receiverIsDown tells a failure that any delivery would have met from one that may be this one's own.
func (o *outcome) receiverIsDown() bool {
	return slices.Contains([]int{0, http.StatusTooManyRequests, http.StatusBadGateway, http.StatusServiceUnavailable, http.StatusGatewayTimeout}, o.status)
}

// backoff returns the pause after so many failures, which doubles from the first.
func backoff(first time.Duration, failures int) time.Duration {
	factor := 1
	for ; failures > 1 && factor < backoffLimit; failures-- {
		factor *= 2
	}
	return first * time.Duration(min(factor, backoffLimit))
}

// newClient returns a client that follows no redirect, and sets no limit on connections, which
// webhooks on one host would share.
func newClient() *http.Client {
	transport := http.DefaultTransport.(*http.Transport).Clone()
	transport.MaxIdleConns, transport.MaxIdleConnsPerHost = receiversAtOnce, 4*attemptsAtOnce
	transport.MaxResponseHeaderBytes, transport.DisableCompression = longestReply, true
	return &http.Client{Transport: transport, CheckRedirect: func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse }}
}

// attempt sends a delivery once.
func (s *Service) attempt(ctx context.Context, url string, signer *standardwebhooks.Webhook, d delivery) outcome {
	if err := s.Origins.Check(url); err != nil {
		return outcome{delivery: d, ended: time.Now(), failure: "the URL " + err.Error()}
	}
	ctx, release := context.WithTimeout(ctx, s.Timeout)
	defer release()
	response, err := s.post(ctx, url, signer, d)
	if err != nil {
		return outcome{delivery: d, ended: time.Now(), failure: s.describe(err)}
	}
	defer response.Body.Close()
	_, _ = io.CopyN(io.Discard, response.Body, longestReply) // The status is the whole answer.

	o := outcome{delivery: d, ended: time.Now(), status: response.StatusCode}
	switch {
	case o.status/100 == 2:
		return o
	case o.status/100 == 3:
		o.failure = fmt.Sprintf("the receiver answered %d, and redirects are not followed; make a webhook with the final URL", o.status)
	case o.status == http.StatusGone:
		o.failure = "the receiver answered 410, so the webhook is disabled; delete it, and make a new one to go on"
	default:
		o.failure = fmt.Sprintf("the receiver answered %d", o.status)
	}
	o.retryAfter = retryAfter(response.Header.Get("Retry-After"), o.ended, s.Lifetime)
	return o
}

func (s *Service) post(ctx context.Context, url string, signer *standardwebhooks.Webhook, d delivery) (*http.Response, error) {
	body, err := json.Marshal(struct {
		Type      string         `json:"type"`
		Timestamp time.Time      `json:"timestamp"`
		Data      jsontext.Value `json:"data"`
	}{d.Type, d.storedAt, d.Data})
	if err != nil {
		return nil, err
	}
	now := time.Now()
	signature, err := signer.Sign(d.id, now, body)
	if err != nil {
		return nil, err
	}
	request, err := http.NewRequestWithContext(ctx, http.MethodPost, url, bytes.NewReader(body))
	if err != nil {
		return nil, err
	}
	request.Header.Set("Content-Type", "application/json")
	request.Header.Set("User-Agent", "schedd")
	request.Header.Set(standardwebhooks.HeaderWebhookID, d.id)
	request.Header.Set(standardwebhooks.HeaderWebhookTimestamp, strconv.FormatInt(now.Unix(), 10))
	request.Header.Set(standardwebhooks.HeaderWebhookSignature, signature)
	// This lets the transport send again at once if a kept connection turns out to be closed.
	request.Header.Set("Idempotency-Key", d.id)
	return s.client.Do(request)
}

// describe says why there was no answer. The error's own text would show the operator's network.
func (s *Service) describe(err error) string {
	var (
		name        *net.DNSError
		certificate *tls.CertificateVerificationError
	)
	switch {
	case errors.As(err, &name):
		return "the receiver's name could not be resolved"
	case errors.As(err, &certificate):
		return "the receiver's certificate is not trusted, has expired or is for another name"
	case errors.Is(err, context.DeadlineExceeded):
		return fmt.Sprintf("the receiver did not answer within %s", s.Timeout)
	case errors.Is(err, syscall.ECONNREFUSED):
		return "the receiver refused the connection"
	}
	return "the connection failed, or the answer was not HTTP"
}

// retryAfter reads the header of that name (RFC 9110, 10.2.3), up to a limit. A malformed one is 0.
func retryAfter(header string, now time.Time, limit time.Duration) time.Duration {
	seconds, err := strconv.ParseUint(header, 10, 32)
	if err == nil || errors.Is(err, strconv.ErrRange) {
		return min(time.Duration(seconds)*time.Second, limit)
	}
	date, err := http.ParseTime(header)
	if err != nil {
		return 0
	}
	return min(max(date.Sub(now), 0), limit)
}
