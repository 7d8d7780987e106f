package webhooks

import (
	"context"
	"crypto/rand"
	"database/sql"
	"encoding/base64"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/go-json-experiment/json"

	"github.com/schedd/schedd/internal/store"
)

// The refusals that need no figures. Their texts are for the user.
var (
	ErrNotFound  = errors.New("there is no such webhook; it may have been deleted, or belong to another key")
	ErrKeyReused = errors.New("was used for a different webhook; send the same request, or a new key")
)

// URLError refuses a webhook's URL. Its text ends a sentence about that.
type URLError struct{ error }

// TooManyError refuses a webhook beyond an owner's limit.
type TooManyError struct{ Limit int }

func (e *TooManyError) Error() string {
	return fmt.Sprintf("this key has its limit of %d webhooks; delete one, or ask the operator to raise --max-webhooks", e.Limit)
}

// Request asks for a webhook.
type Request struct {
	URL string
	// Types are those of the events to send, or all if there are none. One like "stream.*" stands
	// for all that start so.
	Types []string
	// IdempotencyKey, unless empty, makes a repeated request return the first one's webhook.
	IdempotencyKey string
}

// Webhook is the contract's Webhook.
type Webhook struct {
	ID    string   `json:"id"`
	URL   string   `json:"url"`
	Types []string `json:"types,omitempty"`
	// Secret is only in what Create returns.
	Secret    string    `json:"secret,omitzero"`
	Disabled  bool      `json:"disabled"`
	CreatedAt time.Time `json:"created_at"`
	Backlog   int64     `json:"backlog"`
	Dropped   int64     `json:"dropped"`
	// Failures are the latest, newest first.
	Failures []Failure `json:"failures"`
}

// Failure is the contract's WebhookFailure, and part of the stored format.
type Failure struct {
	Time     time.Time `json:"time"`
	Delivery string    `json:"delivery"`
	Type     string    `json:"type"`
	Attempt  int       `json:"attempt"`
	// Status is 0 if there was no answer.
	Status int    `json:"status,omitzero"`
	Detail string `json:"detail"`
}

var wellFormedID = regexp.MustCompile(`^wh_[a-z2-7]{26,64}$`)

func newID() string { return "wh_" + strings.ToLower(rand.Text()) }

func newSecret() string {
	key := make([]byte, 32)
	_, _ = rand.Read(key) // It never fails.
	return "whsec_" + base64.StdEncoding.EncodeToString(key)
}

const selectWebhooks = `SELECT id, url, types, disabled, created_at, dropped, failures,
	(SELECT count(*) FROM schedd_delivery WHERE webhook = hook.id AND NOT hook.disabled)
	FROM schedd_webhook hook WHERE subscriber = $1`

func scanWebhook(row store.Scanner) (w Webhook, err error) {
	var (
		types    string
		created  sql.Null[int64]
		failures []byte
	)
	if err := row.Scan(&w.ID, &w.URL, &types, &w.Disabled, &created, &w.Dropped, &failures, &w.Backlog); err != nil {
		return w, err
	}
	w.Types, w.CreatedAt = strings.Fields(types), store.TimeOf(created)
	err = json.Unmarshal(failures, &w.Failures)
	return w, err
}

// Create makes a webhook, which receives every event that is stored from then on.
func (s *Service) Create(ctx context.Context, owner string, r Request) (created Webhook, err error) {
	if err := s.Origins.Check(r.URL); err != nil {
		return created, URLError{err}
	}
	r.Types = slices.Compact(slices.Sorted(slices.Values(r.Types)))
	err = s.Store.Transact(ctx, "make a webhook", 0, func(ctx context.Context, tx *sql.Tx) error {
		id, secret, err := s.insertOnce(ctx, tx, owner, r)
		if err != nil {
			return err
		}
		created, err = scanWebhook(tx.QueryRowContext(ctx, selectWebhooks+` AND id = $2`, owner, id))
		if err == nil && (created.URL != r.URL || !slices.Equal(created.Types, r.Types)) {
			return store.Abort(ErrKeyReused)
		}
		created.Secret = secret
		return err
	})
	return created, err
}

// insertOnce returns the webhook that has the request's idempotency key, or else adds one.
func (s *Service) insertOnce(ctx context.Context, tx *sql.Tx, owner string, r Request) (id, secret string, err error) {
	if err := s.Store.Lock(ctx, tx, store.WebhookCountLock); err != nil {
		return "", "", err
	}
	err = tx.QueryRowContext(ctx, `SELECT id, secret FROM schedd_webhook WHERE subscriber = $1 AND idempotency_key = $2 AND idempotency_key <> ''`,
		owner, r.IdempotencyKey).Scan(&id, &secret)
	if !errors.Is(err, sql.ErrNoRows) {
		return id, secret, err
	}
	id, secret = newID(), newSecret()
	room, err := store.Changed(ctx, tx, `INSERT INTO schedd_webhook (id, subscriber, url, types, secret, idempotency_key, created_at)
		SELECT $1, $2, $3, $4, $5, $6, `+s.Store.Clock+` WHERE (SELECT count(*) FROM schedd_webhook WHERE subscriber = $2) < $7`,
		id, owner, r.URL, strings.Join(r.Types, " "), secret, r.IdempotencyKey, s.Webhooks)
	if err == nil && !room {
		err = store.Abort(&TooManyError{Limit: s.Webhooks})
	}
	return id, secret, err
}

// List returns an owner's webhooks, oldest first.
func (s *Service) List(ctx context.Context, owner string) (all []Webhook, err error) {
	err = s.Store.Call(ctx, "list webhooks", 0, func(ctx context.Context) error {
		all, err = store.Collect(ctx, s.Store.Reader, scanWebhook, selectWebhooks+` ORDER BY created_at, id`, owner)
		return err
	})
	return all, err
}

// Get returns one of an owner's webhooks.
func (s *Service) Get(ctx context.Context, owner, id string) (w Webhook, err error) {
	err = s.onWebhook(ctx, "read a webhook", id, func(ctx context.Context) error {
		w, err = scanWebhook(s.Store.Reader.QueryRowContext(ctx, selectWebhooks+` AND id = $2`, owner, id))
		return err
	})
	return w, err
}

// Delete erases a webhook. Its worker stops at its next beat, and the next survey erases its backlog.
func (s *Service) Delete(ctx context.Context, owner, id string) error {
	return s.onWebhook(ctx, "delete a webhook", id, func(ctx context.Context) error {
		return s.Store.Writer.QueryRowContext(ctx, `DELETE FROM schedd_webhook WHERE subscriber = $1 AND id = $2 RETURNING id`, owner, id).Scan(new(string))
	})
}

// onWebhook is the store's Call, where a missing row is a missing webhook.
func (s *Service) onWebhook(ctx context.Context, operation, id string, use func(context.Context) error) error {
	if !wellFormedID.MatchString(id) {
		return ErrNotFound
	}
	err := s.Store.Call(ctx, operation, 0, use)
	if errors.Is(err, sql.ErrNoRows) {
		return ErrNotFound
	}
	return err
}
