package jobs

import (
	"context"
	"math"

	"github.com/go-json-experiment/json"
)

// stored is a job's task, with what a worker must know before it claims the job.
type stored struct {
	Task
	state        State
	crashes, run int
}

// load leaves out a body of more than most bytes.
func (q *Queue) load(ctx context.Context, id string, most int) (s stored, err error) {
	const likelyMost = 64 << 20
	err = q.call(ctx, "read a request", min(most, likelyMost), func(ctx context.Context) error {
		var warnings []byte
		err := q.Store.Reader.QueryRowContext(ctx, `
			SELECT state, crashes, run, problem, warnings, CASE WHEN length(body) <= $2 THEN body END
			FROM schedd_job JOIN schedd_request ON job_id = id WHERE id = $1`, id, most).
			Scan(&s.state, &s.crashes, &s.run, &s.Problem, &warnings, &s.Body)
		if err != nil {
			return err
		}
		return json.Unmarshal(warnings, &s.Warnings)
	})
	return s, err
}

// Task returns a job's request.
func (q *Queue) Task(ctx context.Context, id string) (Task, error) {
	s, err := q.load(ctx, id, math.MaxInt32)
	return s.Task, err
}
