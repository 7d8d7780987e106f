package service

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/schedd/schedd/internal/live"
	"github.com/schedd/schedd/internal/live/livetest"
	"github.com/schedd/schedd/internal/live/storage"
	"github.com/schedd/schedd/internal/live/wire"
	"github.com/schedd/schedd/internal/store/storetest"
)

func TestTheModelHoldsWhicheverReplicaAnswers(t *testing.T) {
	storetest.Each(t, func(t *testing.T, database string) {
		replicas := []*replica{open(t, database), open(t, database), open(t, database)}
		counts := map[live.EventType]int{}
		for seed := range uint64(4) {
			subject := &cluster{replicas: replicas, ref: Ref{Name: fmt.Sprint("s", seed)}, dice: rand.New(rand.NewPCG(seed, 1))}
			for kind, count := range livetest.Run(t, subject, seed, 100) {
				counts[kind] += count
			}
			replicas[0].verify(subject.ref)
		}
		for _, kind := range []live.EventType{live.EventBookingFixed, live.EventBookingCancelled, live.EventBookingLate, live.EventStreamInterrupted} {
			if counts[kind] == 0 {
				t.Errorf("the seeds never led to %s", kind)
			}
		}
	})
}

// cluster sends each request to a random replica, which now and then has lost its copy.
type cluster struct {
	replicas []*replica
	ref      Ref
	dice     *rand.Rand
}

func (c *cluster) any() *replica {
	r := c.replicas[c.dice.IntN(len(c.replicas))]
	if c.dice.IntN(20) == 0 {
		r.desks.forget(c.ref)
	}
	return r
}

func (c *cluster) Configure(settings live.Settings) error {
	r := c.any()
	_, _, err := r.Put(r.t.Context(), c.ref, settings, "", Always)
	return err
}

func (c *cluster) MoveClock(to live.Instant) error {
	r := c.any()
	_, err := r.MoveClock(r.t.Context(), c.ref, given(to))
	return err
}

func (c *cluster) Book(request live.Request) (live.Booking, error) {
	r := c.any()
	booked, err := r.Book(r.t.Context(), c.ref, given(request))
	if refusal, ok := errors.AsType[*NoRoomError](err); ok {
		offer := live.Never
		if refusal.Offer != "" {
			offer = instant(refusal.Offer)
		}
		err = &live.NoRoomError{Offer: offer}
	}
	if err != nil {
		return live.Booking{}, err
	}
	return bookingOf(&booked.Booking), nil
}

func (c *cluster) Cancel(id string) (live.Booking, error) {
	r := c.any()
	b, err := r.Cancel(r.t.Context(), c.ref, id)
	if err != nil {
		return live.Booking{}, err
	}
	return bookingOf(&b), nil
}

func (c *cluster) AddOutage(o live.Outage) (live.Outage, error) {
	r := c.any()
	_, err := r.PreviewOutage(r.t.Context(), c.ref, given(o))
	r.check(err)
	effect, err := r.AddOutage(r.t.Context(), c.ref, given(o))
	o.ID, _ = wire.ParseSerial(effect.ID)
	return o, err
}

func (c *cluster) RemoveOutage(id int64) error {
	r := c.any()
	return r.EndOutage(r.t.Context(), c.ref, id)
}

func (c *cluster) Bookings() ([]live.Booking, error) {
	return wire.Each(c.any().bookings(c.ref, storage.Page{Limit: 17}), bookingOf), nil
}

func (c *cluster) Streams() ([]live.Stream, error) {
	r := c.any()
	all, err := r.Timetable(r.t.Context(), c.ref, given(Period{To: live.Never}), false)
	if err != nil {
		return nil, err
	}
	return wire.Each(wire.Each(all.Streams, all.Stream), streamOf), nil
}

func (c *cluster) Events(after int64) ([]live.Event, error) {
	return wire.Each(c.any().events(c.ref, after), func(e *wire.Event) live.Event {
		event := live.Event{Seq: e.Seq, Type: e.Type, Time: instant(e.Time)}
		if e.Booking != nil {
			event.Booking = new(bookingOf(e.Booking))
		}
		if e.Stream != nil {
			event.Stream = new(streamOf(e.Stream))
		}
		return event
	}), nil
}

func bookingOf(b *wire.Booking) live.Booking {
	stream, _ := wire.ParseSerial(b.Stream)
	return live.Booking{
		ID: b.ID, Title: b.Title, At: instant(b.At), Weight: b.Weight, Firm: b.Firm, State: b.State,
		Start: instant(b.Start), Latest: instant(b.Latest), Channel: b.Channel, Stream: stream, Late: b.Late,
	}
}

func streamOf(s *wire.Stream) live.Stream {
	id, _ := wire.ParseSerial(s.ID)
	return live.Stream{
		ID: id, Title: s.Title, Start: instant(s.Start), End: instant(s.End), Channel: s.Channel, State: s.State, Bookings: s.Bookings, Pinned: s.Pinned,
	}
}
