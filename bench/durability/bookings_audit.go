package main

import (
	"context"
	"errors"
	"fmt"
	"net/url"
	"time"
)

// stream is the contract's ScheduleStream.
type stream struct {
	ID, Title, State  string
	Start, End        time.Time
	Channel, Bookings int
}

// ledger is the schedule as the API shows it once every booking is fixed.
type ledger struct {
	CreatedAt  time.Time `json:"created_at"`
	Statistics struct {
		Accepted, Cancelled, Planned int
		LastSeq                      int64 `json:"last_seq"`
	}
	bookings []liveBooking
	// streams are in order of start.
	streams []stream
}

// readCinema waits until no booking is planned.
func (c client) readCinema(ctx context.Context) (l ledger, err error) {
	for waiting := true; waiting; waiting = l.Statistics.Planned > 0 {
		if err := sleep(ctx, 250*time.Millisecond); err != nil {
			return l, err
		}
		if l, err = decode[ledger](c.get(ctx, cinema)); err != nil {
			return l, err
		}
	}
	type page struct {
		Bookings   []liveBooking
		Streams    []stream
		NextCursor string `json:"next_cursor"`
	}
	for cursor := ""; cursor != "&cursor="; {
		p, err := decode[page](c.get(ctx, cinema+"/bookings?limit=1000"+cursor))
		if err != nil {
			return l, err
		}
		l.bookings, cursor = append(l.bookings, p.Bookings...), "&cursor="+p.NextCursor
	}
	p, err := decode[page](c.get(ctx, cinema+"/streams?from="+url.QueryEscape(l.CreatedAt.Format(time.RFC3339))))
	l.streams = p.Streams
	return l, err
}

// audit compares the ledger with what viewers were told and playout heard. It shares no code
// with the service.
func (l *ledger) audit(orders []order, heard []event) error {
	err := errors.Join(l.auditOrders(orders), l.auditChannels(), l.auditPromises(), l.auditEvents(heard))
	if err == nil {
		report("%d accepted, of which %d cancelled, and %d refused; %d streams on %d channels",
			len(l.bookings), l.Statistics.Cancelled, len(orders)-len(l.bookings), len(l.streams), cinemaChannels)
		report("none lost, none doubled, no channel overbooked, no promise broken, and the events tell the same")
	}
	return err
}

// auditOrders wants one stored booking for each that was accepted, and no other.
func (l *ledger) auditOrders(orders []order) error {
	stored := map[string]*liveBooking{}
	for i, b := range l.bookings {
		stored[b.ID] = &l.bookings[i]
	}
	accepted := 0
	for _, o := range orders {
		if o.promise == nil {
			continue
		}
		accepted++
		b := stored[o.promise.ID]
		delete(stored, o.promise.ID)
		if b == nil || !samePromise(b, o.promise) || o.cancelled != (b.State == "cancelled") {
			return fmt.Errorf("%+v, cancelled: %t, is stored as %+v", o.promise, o.cancelled, b)
		}
		if o.promise.State == "fixed" && (!b.Start.Equal(o.promise.Start) || b.Channel != o.promise.Channel) {
			return fmt.Errorf("%+v moved to %+v", o.promise, b)
		}
	}
	if accepted == 0 || accepted != len(l.bookings) || accepted != l.Statistics.Accepted {
		return fmt.Errorf("%d bookings were accepted, %d are listed and %d are counted", accepted, len(l.bookings), l.Statistics.Accepted)
	}
	return nil
}

func (l *ledger) auditChannels() error {
	lengths := map[string]time.Duration{}
	for n := range cinemaTitles {
		lengths[filmID(n)] = filmLength(n)
	}
	last := map[int]stream{}
	for _, s := range l.streams {
		if s.State != "fixed" || s.Channel < 1 || s.Channel > cinemaChannels || s.End.Sub(s.Start) != lengths[s.Title] {
			return fmt.Errorf("%+v is no showing of its film", s)
		}
		if s.Start.Before(last[s.Channel].End) {
			return fmt.Errorf("a channel is overbooked, with %+v and %+v", last[s.Channel], s)
		}
		last[s.Channel] = s
	}
	return nil
}

func (l *ledger) auditPromises() error {
	streams, served := map[string]stream{}, map[string]int{}
	for _, s := range l.streams {
		streams[s.ID] = s
	}
	for _, b := range l.bookings {
		if b.State == "cancelled" {
			continue
		}
		s := streams[b.Stream]
		shown := b.State == "fixed" && s.Title == b.Title && s.Start.Equal(b.Start) && s.Channel == b.Channel
		inTime := !b.Late && !b.Start.Before(b.At) && !b.Start.After(b.Latest) && b.Latest.Sub(b.At) <= cinemaPromise
		if !shown || !inTime || b.Firm && !b.Start.Equal(b.Latest) {
			return fmt.Errorf("a promise is broken: %+v has %+v", b, s)
		}
		served[b.Stream]++
	}
	for _, s := range l.streams {
		if s.Bookings != served[s.ID] {
			return fmt.Errorf("%+v serves %d bookings", s, served[s.ID])
		}
	}
	return nil
}

// auditEvents wants each booking accepted once and left as it is stored, and each stream fixed once.
func (l *ledger) auditEvents(heard []event) error {
	counts, bookings, streams := map[string]int{}, map[string]liveBooking{}, map[string]stream{}
	for _, e := range heard {
		counts[e.Type]++
		if e.Booking != nil {
			bookings[e.Booking.ID] = *e.Booking
		}
		if e.Type == "stream.fixed" {
			streams[e.Stream.ID] = *e.Stream
		}
	}
	if counts["booking.accepted"] != len(l.bookings) || counts["booking.cancelled"] != l.Statistics.Cancelled || counts["stream.fixed"] != len(l.streams) {
		return fmt.Errorf("the events are %v, for %d bookings and %d streams", counts, len(l.bookings), len(l.streams))
	}
	for _, b := range l.bookings {
		if told := bookings[b.ID]; told != b {
			return fmt.Errorf("the events leave %+v as %+v", b, told)
		}
	}
	for _, s := range l.streams {
		told := streams[s.ID]
		told.Bookings = s.Bookings // Viewers may join a fixed stream, or leave it.
		if told != s {
			return fmt.Errorf("the events leave %+v as %+v", s, told)
		}
	}
	return nil
}
