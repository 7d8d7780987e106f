package replay

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"

	"github.com/schedd/schedd/internal/live"
	"github.com/schedd/schedd/internal/problem"
)

// Progress says how far a replay has got. When Done is Steps, only hindsight is left.
type Progress struct {
	Done, Steps int
}

// Compare replays a history under each policy. If the context ends, the error is the context's.
// progress may be nil.
func Compare(ctx context.Context, h *History, progress func(Progress)) (*Comparison, error) {
	if progress == nil {
		progress = func(Progress) {}
	}
	steps := h.steps()
	firstCome, err := h.run(ctx, steps, firstComePolicy, func(Progress) {})
	if err != nil {
		return nil, err
	}
	planned, err := h.run(ctx, steps, livePolicy, progress)
	if err != nil {
		return nil, err
	}
	progress(Progress{Done: len(steps), Steps: len(steps)})
	c := &Comparison{
		Bookings: len(h.Bookings), Cancelled: len(steps) - len(h.Bookings), Unit: "seconds",
		Live: h.summarise(planned), FirstCome: h.summarise(firstCome), Warnings: append([]string{}, h.Warnings...),
	}
	return c, h.addHindsight(ctx, c)
}

// step is the making of a booking, or its cancellation.
type step struct {
	at      live.Instant
	booking int
	cancel  bool
}

func (h *History) steps() []step {
	steps := make([]step, 0, len(h.Bookings))
	for i := range h.Bookings {
		b := &h.Bookings[i]
		steps = append(steps, step{at: b.Booked, booking: i})
		if !b.stands() {
			steps = append(steps, step{at: b.Cancelled, booking: i, cancel: true})
		}
	}
	slices.SortStableFunc(steps, func(a, b step) int { return cmp.Compare(a.at, b.at) })
	return steps
}

// policy is a way to run a schedule.
type policy struct {
	book func(*live.Schedule, live.Instant, live.Request) (live.Booking, error)
	move func(context.Context, *live.Schedule, live.Instant) error
}

var (
	livePolicy = policy{
		book: (*live.Schedule).Book,
		move: func(ctx context.Context, s *live.Schedule, to live.Instant) error {
			return s.RunUntil(ctx, to, live.PlanOptions{})
		},
	}
	firstComePolicy = policy{
		book: (*live.Schedule).BookEarliest,
		move: func(_ context.Context, s *live.Schedule, to live.Instant) error {
			s.Advance(to)
			return nil
		},
	}
)

// open returns a schedule at the beginning of the history. Bad settings give a *input.Error.
func (h *History) open() (*live.Schedule, error) {
	settings := h.Settings
	from, _ := h.span()
	settings.TestClock = new(max(from, 0))
	s, err := live.New(0, settings, live.Limits{})
	if err != nil {
		return nil, asInput("", err)
	}
	for i, o := range h.Outages {
		if _, err := s.AddOutage(0, o); err != nil {
			return nil, asInput(problem.Row("outages", i), err)
		}
	}
	return s, nil
}

// asInput places a schedule's refusal within some part of the request.
func asInput(within string, err error) error {
	if invalid, ok := errors.AsType[*live.InvalidError](err); ok {
		return problem.Invalid(within+invalid.Pointer, "%s", invalid.Detail)
	}
	return problem.Invalid(cmp.Or(within, "/pinned"), "%v", err)
}

// service is what a policy did: the start of each booking, or live.Never, and how many streams it showed.
type service struct {
	starts  []live.Instant
	streams int
}

func (h *History) newService() service {
	return service{starts: slices.Repeat([]live.Instant{live.Never}, len(h.Bookings))}
}

// collect notes what a schedule has fixed, from its events, as a frontend would.
func (v *service) collect(s *live.Schedule) {
	changes, _ := s.Drain()
	for _, e := range changes.Events {
		if e.Type == live.EventBookingFixed {
			index, _ := strconv.Atoi(e.Booking.ID) // run made it.
			v.starts[index] = e.Booking.Start
		}
	}
	v.streams = int(s.Header().Statistics.Streams)
}

func (h *History) run(ctx context.Context, steps []step, p policy, progress func(Progress)) (service, error) {
	v := h.newService()
	s, err := h.open()
	if err != nil {
		return v, err
	}
	for done, next := range steps {
		if err := errors.Join(p.move(ctx, s, next.at), ctx.Err()); err != nil {
			return v, err
		}
		if err := h.take(s, next, p); err != nil {
			return v, err
		}
		v.collect(s)
		progress(Progress{Done: done, Steps: len(steps)})
	}
	_, end := h.span()
	if err := p.move(ctx, s, end); err != nil {
		return v, err
	}
	v.collect(s)
	return v, nil
}

// take makes a step. A refusal is no error, nor is the cancellation of what was refused or has ended.
func (h *History) take(s *live.Schedule, next step, p policy) (err error) {
	request := h.Bookings[next.booking].Request
	request.ID = strconv.Itoa(next.booking)
	if next.cancel {
		_, err = s.Cancel(next.at, request.ID)
	} else {
		_, err = p.book(s, next.at, request)
	}
	if _, refused := errors.AsType[*live.NoRoomError](err); err == nil || refused || errors.Is(err, live.ErrNotOpen) {
		return nil
	}
	return fmt.Errorf("booking %d: %w", next.booking+1, err)
}
