package jobs

import (
	"context"
	"crypto/rand"
	"crypto/sha256"
	"database/sql"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/go-json-experiment/json"
	"github.com/go-json-experiment/json/jsontext"

	"github.com/schedd/schedd/internal/store"
)

// ErrKeyReused is an idempotency key that came before with another request.
var ErrKeyReused = errors.New("the idempotency key was used for a different request")

// Task is the stored request of a job.
type Task struct {
	Problem string
	// Body is valid JSON.
	Body []byte
	// Warnings say what was assumed before the request became JSON.
	Warnings []string
}

// Submission is a task to store.
type Submission struct {
	Task
	// Owner is the only one who sees the job.
	Owner string
	// IdempotencyKey, if not empty, makes a repeated submission return the first job.
	IdempotencyKey string
	TimeLimit      time.Duration
}

var idPattern = regexp.MustCompile(`^[a-z2-7]{26,64}$`)

// WellFormedID reports whether text could be a job's id.
func WellFormedID(text string) bool { return idPattern.MatchString(text) }

// Submit stores a job, and returns once it is durable. Its id has 128 random bits.
func (q *Queue) Submit(ctx context.Context, s Submission) (job Job, err error) {
	job = Job{ID: strings.ToLower(rand.Text()), Problem: s.Problem, State: Queued}
	key, fingerprint := sql.Null[string]{V: s.IdempotencyKey, Valid: s.IdempotencyKey != ""}, ""
	if key.Valid {
		fingerprint = s.fingerprint()
	}
	warnings, err := json.Marshal(s.Warnings, jsontext.AllowInvalidUTF8(true))
	if err != nil {
		return Job{}, fmt.Errorf("encode warnings: %w", err)
	}
	err = q.change(ctx, "store a job", len(s.Body), func(ctx context.Context, tx *sql.Tx) error {
		var (
			roughlyQueued int
			created       sql.Null[int64]
		)
		err := tx.QueryRowContext(ctx, `
			INSERT INTO schedd_job (id, owner, problem, state, time_limit, idempotency_key, fingerprint, created_at)
			VALUES ($1, $2, $3, 'queued', $4, $5, $6, `+q.Store.Clock+`)
			ON CONFLICT (owner, idempotency_key) DO NOTHING RETURNING created_at, (`+countQueued+`)`,
			job.ID, s.Owner, s.Problem, s.TimeLimit.Microseconds(), key, fingerprint).Scan(&created, &roughlyQueued)
		job.CreatedAt = store.TimeOf(created)
		if errors.Is(err, sql.ErrNoRows) {
			// The first submission may have given up waiting for a synchronous standby, and be on
			// the primary alone. Only a transaction that writes waits for the standby in its turn.
			job, err = scanJob(tx.QueryRowContext(ctx, `UPDATE schedd_job SET run = run
				WHERE owner = $1 AND idempotency_key = $2 AND fingerprint = $3 RETURNING `+jobColumns,
				s.Owner, key, fingerprint))
			if errors.Is(err, sql.ErrNoRows) {
				return store.Abort(ErrKeyReused)
			}
			return err
		}
		if err == nil {
			err = q.checkCapacity(ctx, tx, roughlyQueued)
		}
		if err != nil {
			return err
		}
		_, err = tx.ExecContext(ctx, `INSERT INTO schedd_request (job_id, warnings, body) VALUES ($1, $2, $3)`, job.ID, string(warnings), s.Body)
		if err != nil {
			return err
		}
		return q.deliverInTurn(ctx, tx, delivery{Job: job.ID, TimeLimit: s.TimeLimit}, s.Owner)
	})
	return job, err
}

// fingerprint is the same for tasks that differ only in spacing and the order of keys.
func (t Task) fingerprint() string {
	body := jsontext.Value(slices.Clone(t.Body))
	_ = body.Format(jsontext.ReorderRawObjects(true)) // If it fails, the body counts as it is.
	return fmt.Sprintf("%s:%x", t.Problem, sha256.Sum256(body))
}

const countQueued = `SELECT count(*) FROM schedd_job WHERE state = 'queued'`

// checkCapacity counts the job that tx has just added. Submissions in flight
// cannot see each other, so near the cap they take turns and count again.
func (q *Queue) checkCapacity(ctx context.Context, tx *sql.Tx, queued int) error {
	const inFlight = 256
	if queued+inFlight <= q.Capacity {
		return nil
	}
	if err := q.Store.Lock(ctx, tx, store.CapacityLock); err != nil {
		return err
	}
	if err := tx.QueryRowContext(ctx, countQueued).Scan(&queued); err != nil || queued <= q.Capacity {
		return err
	}
	return store.Abort(ErrFull)
}
