package jobs

import "context"

// HasIdempotencyKey reports whether one of an owner's jobs was submitted with key.
func (q *Queue) HasIdempotencyKey(ctx context.Context, owner, key string) (found bool, err error) {
	err = q.call(ctx, "find an idempotency key", 0, func(ctx context.Context) error {
		return q.Store.Reader.QueryRowContext(ctx,
			`SELECT EXISTS (SELECT 1 FROM schedd_job WHERE owner = $1 AND idempotency_key = $2)`, owner, key).Scan(&found)
	})
	return found, err
}
