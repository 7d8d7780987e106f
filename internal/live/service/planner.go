package service

import (
	"context"
	"database/sql"
	"errors"
	"time"

	"github.com/riverqueue/river"
	"github.com/riverqueue/river/rivertype"

	"github.com/schedd/schedd/internal/jobs"
	"github.com/schedd/schedd/internal/live"
	"github.com/schedd/schedd/internal/live/storage"
	"github.com/schedd/schedd/internal/metrics"
	"github.com/schedd/schedd/internal/store"
)

const (
	// planQueue is not the queue of solve jobs, so no plan waits behind those.
	planQueue = "plans"
	// planPatience cuts a search short, so that its best plan is stored before the streams that
	// it is about get fixed, and so that a large schedule soon gives up its worker.
	planPatience = 5 * time.Second
	// planLease is how long a schedule waits for a job, and then for a worker, that may have
	// vanished. A plan that comes after all is only a waste, as Commit checks it.
	planLease = 15 * time.Second
	// plansPerWorker is how many jobs a replica takes for each worker of its pool. With some of
	// them waiting there, owners take turns.
	plansPerWorker = 4
	// backlogPerWorker bounds the jobs that wait for a replica. Leases that end in a long queue
	// would otherwise add to it without end, and a schedule that became due would wait behind it all.
	backlogPerWorker = 32
)

// replan is River's job: a prompt to plan a schedule, if that is still due. It is part of the
// stored format.
type replan struct {
	Schedule int64 `json:"schedule,string"`
}

func (replan) Kind() string { return "replan" }

type planner struct {
	river.WorkerDefaults[replan]
	service *Service
}

func (s *Service) registerPlanner() {
	store.AddWorker(s.Store, &planner{service: s})
	s.Store.AddQueue(planQueue, river.QueueConfig{MaxWorkers: min(plansPerWorker*s.Pool.Load().Workers, river.QueueNumWorkersMax), FetchPollInterval: tick})
}

// Work never asks River to try again: a schedule that is still due gets a new job when its lease ends.
func (p *planner) Work(_ context.Context, job *river.Job[replan]) error {
	s := p.service
	var ref Ref
	err := s.read(s.planning, "find a schedule to plan", 0, func(ctx context.Context, c storage.Conn) (err error) {
		ref, err = c.Ref(ctx, job.Args.Schedule)
		return err
	})
	if err == nil {
		err = s.replan(s.planning, ref, job.Args.Schedule)
	}
	if err != nil && !errors.Is(err, ErrNoSchedule) && s.planning.Err() == nil {
		s.Metrics.Planned(metrics.PlanFailed)
		jobs.LogFailure(s.Log.Error(), err).Str("schedule", ref.Name).Msg("cannot plan a live schedule; its stored plan stands")
	}
	return nil
}

// queuePlans gives jobs to schedules that are due for a plan and have none, while the queue has room.
func (s *Service) queuePlans(ctx context.Context, agenda *storage.Agenda) error {
	if agenda.Plan > agenda.Clock {
		return nil
	}
	var due []int64
	err := s.read(ctx, "find schedules to plan", 0, func(ctx context.Context, c storage.Conn) error {
		most := min(backlogPerWorker*s.Pool.Load().Workers, dueAtOnce)
		waiting, err := s.Store.River().JobList(ctx, river.NewJobListParams().Queues(planQueue).States(rivertype.JobStateAvailable).First(most))
		if err != nil || len(waiting.Jobs) == most {
			return err
		}
		due, err = c.DueToPlan(ctx, agenda.Clock, most-len(waiting.Jobs))
		return err
	})
	for _, id := range due {
		// Each has its own transaction, so that one row's lock is never held while waiting for another's.
		err = errors.Join(err, s.Store.Transact(ctx, "queue a plan", 0, func(ctx context.Context, tx *sql.Tx) error {
			needed, err := storage.On(s.Store, tx).LeaseToJob(ctx, id, agenda.Clock, planLease)
			if needed {
				_, err = s.Store.River().InsertTx(ctx, tx, replan{Schedule: id}, &river.InsertOpts{Queue: planQueue})
			}
			return err
		}))
	}
	return err
}

// replan takes its snapshot only once it has a worker, so that the plan knows all it can.
func (s *Service) replan(ctx context.Context, ref Ref, id int64) error {
	return s.Pool.Run(ctx, jobs.Plans, ref.Owner, func() error {
		snapshot, err := change(ctx, s, ref, func(t *transaction) (*live.Snapshot, error) { return t.claim(id), nil })
		if err != nil || snapshot == nil {
			return err
		}
		searching, release := context.WithTimeout(ctx, planPatience)
		defer release()
		proposal, failure := s.plan(searching, snapshot)
		// A replica that is stopping still stores its best plan, which frees the schedule for the others.
		outcome, err := change(context.WithoutCancel(ctx), s, ref, func(t *transaction) (metrics.PlanOutcome, error) {
			if t.row.ID != id {
				return "", ErrNoSchedule
			}
			t.do(func() error { return t.conn.Release(t.ctx, &t.row) })
			return t.adopt(proposal)
		})
		if err == nil && failure == nil {
			s.Metrics.Planned(outcome)
		}
		return errors.Join(failure, err)
	})
}

// claim returns a snapshot if the schedule is due for a plan that nobody is making, or else nil.
func (t *transaction) claim(id int64) *live.Snapshot {
	due := t.schedule.NextPlan()
	if t.row.ID != id || due > t.now() {
		return nil
	}
	var claimed bool
	t.do(func() (err error) {
		claimed, err = t.conn.Claim(t.ctx, &t.row, planLease)
		return err
	})
	if !claimed {
		return nil
	}
	t.service.Metrics.PlanBegan(t.now().Sub(due))
	return t.schedule.Snapshot(t.now())
}

// plan runs the search, on a worker that the caller holds.
func (s *Service) plan(ctx context.Context, snapshot *live.Snapshot) (*live.Proposal, error) {
	began := time.Now()
	defer func() { s.Metrics.Searched(time.Since(began)) }()
	return live.Plan(ctx, snapshot, live.PlanOptions{})
}

// adopt commits a proposal. That it came too late is no error.
func (t *transaction) adopt(proposal *live.Proposal) (metrics.PlanOutcome, error) {
	err := t.schedule.Commit(t.now(), proposal)
	if errors.Is(err, live.ErrStale) {
		return metrics.PlanStale, nil
	}
	return metrics.PlanCommitted, err
}
