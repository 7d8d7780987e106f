package service

import (
	"cmp"
	"context"
	"crypto/rand"
	"errors"
	"slices"
	"strings"

	"github.com/schedd/schedd/internal/input"
	"github.com/schedd/schedd/internal/live"
	"github.com/schedd/schedd/internal/live/storage"
	"github.com/schedd/schedd/internal/live/wire"
	"github.com/schedd/schedd/internal/metrics"
)

// Reader returns a part of a request, whose times and channels only a schedule's style can tell.
type Reader[T any] func(wire.Style) (T, error)

// Booked is a booking that was accepted, now or, if Repeated, before.
type Booked struct {
	wire.Booking
	Repeated bool
}

// An order is a request for a booking, on its way through a transaction.
type order struct {
	read    Reader[live.Request]
	request live.Request
	answer  *Booked
}

// Book takes a booking. A request with no ID is given one.
func (s *Service) Book(ctx context.Context, ref Ref, read Reader[live.Request]) (Booked, error) {
	booked, err := ask(ctx, s, ref, func(result *Booked) *request { return &request{order: &order{read: read, answer: result}} })
	s.Metrics.Booked(outcomeOf(booked, err))
	return booked, err
}

// bookAll serves requests that have orders. Booking closes no other booking, so one query finds
// all that they repeat among the closed ones, and their writes can wait for the last.
func (t *transaction) bookAll(requests []*request) {
	var ids []string
	for _, r := range requests {
		r.order.request, r.err = r.order.read(t.style)
		if id := r.order.request.ID; r.err == nil && id != "" {
			ids = append(ids, id)
		}
	}
	closed := t.closedBookings(ids...)
	for _, r := range requests {
		if r.err == nil {
			*r.order.answer, r.err = t.book(r.order.request, closed)
		}
	}
}

// closedBookings returns, by id, the stored bookings of some ids that are not open. The copy must
// have been flushed.
func (t *transaction) closedBookings(ids ...string) map[string]live.Booking {
	closed := map[string]live.Booking{}
	t.do(func() error {
		stored, err := t.conn.BookingsOf(t.ctx, t.row.ID, slices.DeleteFunc(ids, func(id string) bool {
			_, open := t.schedule.Booking(id)
			return open
		}))
		for _, b := range stored {
			closed[b.ID] = b
		}
		return err
	})
	return closed
}

// booking returns the booking that has an id, whether it is open or among some closed ones.
func (t *transaction) booking(id string, closed map[string]live.Booking) (live.Booking, bool) {
	if b, found := closed[id]; found {
		return b, true
	}
	return t.schedule.Booking(id)
}

func (t *transaction) book(r live.Request, closed map[string]live.Booking) (Booked, error) {
	if r.ID == "" {
		r.ID = strings.ToLower(rand.Text())
	} else if earlier, found := t.booking(r.ID, closed); found {
		if !earlier.Repeats(r) {
			return Booked{}, ErrIDReused
		}
		return Booked{Booking: t.style.Booking(&earlier), Repeated: true}, nil
	}
	b, err := t.schedule.Book(t.now(), r)
	if refusal, ok := errors.AsType[*live.NoRoomError](err); ok {
		err = noRoom(t.style, refusal)
	}
	if err != nil {
		return Booked{}, err
	}
	return Booked{Booking: t.style.Booking(&b)}, nil
}

func outcomeOf(booked Booked, err error) metrics.BookingOutcome {
	switch {
	case err == nil && booked.Repeated:
		return metrics.BookingRepeated
	case err == nil:
		return metrics.BookingAccepted
	case is[*NoRoomError](err):
		return metrics.BookingRefused
	case is[*live.FullError](err):
		return metrics.BookingOverLimit
	case is[*live.InvalidError](err), is[*input.Error](err), errors.Is(err, ErrIDReused), errors.Is(err, ErrNoSchedule):
		return metrics.BookingInvalid
	}
	return metrics.BookingFailed
}

func is[E error](err error) bool {
	_, ok := errors.AsType[E](err)
	return ok
}

// Cancel cancels a booking. One that is cancelled already is returned as it is.
func (s *Service) Cancel(ctx context.Context, ref Ref, id string) (wire.Booking, error) {
	return change(ctx, s, ref, func(t *transaction) (wire.Booking, error) {
		b, found := t.booking(id, t.closedBookings(id))
		if !found {
			return wire.Booking{}, ErrNoBooking
		}
		if b.State == live.BookingCancelled {
			return t.style.Booking(&b), nil
		}
		b, err := t.schedule.Cancel(t.now(), id)
		if errors.Is(err, live.ErrNotOpen) {
			err = ErrEnded
		}
		return t.style.Booking(&b), err
	})
}

// glimpse is some open bookings of a schedule, from which a query of its closed ones goes on.
type glimpse struct {
	row   storage.Row
	style wire.Style
	open  []live.Booking
}

// Booking returns a booking as it stands.
func (s *Service) Booking(ctx context.Context, ref Ref, id string) (wire.Booking, error) {
	seen, err := view(ctx, s, ref, func(c *state) (glimpse, error) {
		seen := glimpse{row: c.row, style: c.style}
		if b, open := c.schedule.Booking(id); open {
			seen.open = append(seen.open, b)
		}
		return seen, nil
	})
	if err != nil {
		return wire.Booking{}, err
	}
	if len(seen.open) > 0 {
		return seen.style.Booking(&seen.open[0]), nil
	}
	var stored []live.Booking
	err = s.read(ctx, "find a booking", 0, func(ctx context.Context, c storage.Conn) error {
		stored, err = c.BookingsOf(ctx, seen.row.ID, []string{id})
		return err
	})
	if err != nil {
		return wire.Booking{}, err
	}
	// One that was accepted after the glimpse is stored without its estimate.
	if len(stored) == 0 || stored[0].Number > seen.row.Header.Statistics.Accepted {
		return wire.Booking{}, ErrNoBooking
	}
	return seen.style.Booking(&stored[0]), nil
}

// Bookings returns a page of bookings. The copy has the open ones, with their estimates, and
// the database the rest.
func (s *Service) Bookings(ctx context.Context, ref Ref, page storage.Page) (wire.BookingList, error) {
	limit := page.Limit
	page.Limit++ // One more tells whether there are more.
	seen, err := view(ctx, s, ref, func(c *state) (glimpse, error) {
		seen := glimpse{row: c.row, style: c.style}
		if page.State == "" || page.State == live.BookingPlanned {
			seen.open = c.schedule.BookingsAfter(page.After, page.Limit, func(b live.Booking) bool {
				return (page.State == "" || b.State == page.State) && (page.Stream == 0 || b.Stream == page.Stream)
			})
		}
		return seen, nil
	})
	var stored []live.Booking
	if err == nil && page.State != live.BookingPlanned {
		err = s.read(ctx, "list bookings", 0, func(ctx context.Context, c storage.Conn) error {
			stored, err = c.Bookings(ctx, seen.row.ID, page)
			return err
		})
	}
	if err != nil {
		return wire.BookingList{}, err
	}
	all := mergeBookings(seen.open, stored)
	return seen.style.BookingList(all[:min(len(all), limit)], len(all) > limit), nil
}

// mergeBookings returns, by number, the open bookings of a glimpse and those stored ones that it
// lacks, but for planned ones, which have no estimates.
func mergeBookings(open, stored []live.Booking) []live.Booking {
	all := slices.Concat(open, slices.DeleteFunc(slices.Clone(stored), func(b live.Booking) bool { return b.State == live.BookingPlanned }))
	slices.SortStableFunc(all, func(a, b live.Booking) int { return cmp.Compare(a.Number, b.Number) })
	return slices.CompactFunc(all, func(a, b live.Booking) bool { return a.Number == b.Number })
}

// Offers returns the starts that bookings would get: for one title or, if it is empty, for each.
func (s *Service) Offers(ctx context.Context, ref Ref, title string, readAt Reader[live.Instant]) (wire.Offers, error) {
	return try(ctx, s, ref, func(c *state) (wire.Offers, error) {
		at, err := readAt(c.style)
		if err != nil {
			return wire.Offers{}, err
		}
		offers, err := c.schedule.Offers(c.now(), title, at)
		if err != nil {
			return wire.Offers{}, err
		}
		answer := wire.Offers{At: c.style.Time(max(at, c.now())), Offers: wire.Each(offers, c.style.Offer)}
		if title != "" {
			answer.Start = answer.Offers[0].Start
		}
		return answer, nil
	})
}
