package main

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"math/rand/v2"
	"net/http"
	"strconv"
	"strings"
	"time"

	"golang.org/x/sync/errgroup"
)

// The schedule is on the real clock, with films of seconds, so that streams are planned, fixed
// and shown during the run. Its channels are too few for every booking.
const (
	cinema                       = "/v1/schedules/cinema"
	cinemaTitles, cinemaChannels = 30, 12
	cinemaPromise                = 8 * time.Second
	// bookedAhead is how far ahead viewers book, at most.
	bookedAhead = 5 * time.Second
)

func filmID(n int) string { return "film-" + strconv.Itoa(n) }

func filmLength(n int) time.Duration { return time.Duration(2+n%5) * time.Second }

func cinemaSettings() []byte {
	titles := make([]string, cinemaTitles)
	for n := range titles {
		titles[n] = fmt.Sprintf(`{"id": %q, "duration": %q}`, filmID(n), filmLength(n))
	}
	return fmt.Appendf(nil, `{"titles": [%s], "channels": %d, "grid": "1s", "notice": "1s", "max_wait": %q}`,
		strings.Join(titles, ", "), cinemaChannels, cinemaPromise)
}

// liveBooking is the contract's ScheduleBooking.
type liveBooking struct {
	ID, Title, State, Stream string
	At, Start, Latest        time.Time
	Firm, Late               bool
	Channel                  int
}

// order is what one viewer was told.
type order struct {
	// promise is the answer to a booking that was accepted, or nil.
	promise             *liveBooking
	cancelled, repeated bool
}

func bookingsPostgres(ctx context.Context, s *stage) error {
	c, schema, err := s.postgresCluster(ctx)
	if err != nil {
		return err
	}
	return s.raceBookings(ctx, c, cutConnections(ctx, schema))
}

func bookingsSQLite(ctx context.Context, s *stage) error {
	c, err := s.cluster(ctx, 1, s.sqlite())
	if err != nil {
		return err
	}
	return s.raceBookings(ctx, c)
}

// raceBookings books while replicas are killed and other mishaps strike, with a playout system
// following the events. It audits the schedule once every booking is fixed.
func (s *stage) raceBookings(ctx context.Context, c cluster, others ...mishap) error {
	user := c.client
	user.persistent = true
	if _, err := user.call(ctx, http.MethodPut, cinema, nil, cinemaSettings()); err != nil {
		return err
	}
	playout := startFollowing(ctx, user)
	defer playout.stop()

	orders, kills := make([]order, s.size(20_000, 2000)), s.size(20, 4)
	took := make(delays, len(orders))
	strike := s.mishaps(ctx, c, len(orders), kills, others)
	err := inParallel(ctx, crashClients, len(orders), func(ctx context.Context, n int) (err error) {
		if err := strike(n); err != nil {
			return err
		}
		began := time.Now()
		orders[n], err = user.order(ctx, n, rand.New(rand.NewPCG(s.seed, uint64(n))))
		took[n] = time.Since(began)
		return err
	})
	if err != nil {
		return err
	}
	report("%d bookings and %d kills; to an answer: %s", len(orders), kills, took)
	stored, err := user.readCinema(ctx)
	if err != nil {
		return err
	}
	heard, err := playout.until(ctx, stored.Statistics.LastSeq)
	if err != nil {
		return err
	}
	return stored.audit(orders, heard)
}

// order makes the nth booking. One in ten is named by an Idempotency-Key, one in ten is firm, one
// in twenty is sent twice at once, and one in twenty is cancelled.
func (c client) order(ctx context.Context, n int, dice *rand.Rand) (order, error) {
	type request struct {
		ID    string    `json:"id,omitzero"`
		Title string    `json:"title"`
		At    time.Time `json:"at"`
		Firm  bool      `json:"firm"`
	}
	r := request{
		ID: "order-" + strconv.Itoa(n), Title: filmID(dice.IntN(1 + dice.IntN(cinemaTitles))), Firm: dice.IntN(10) == 0,
		At: time.Now().Add(time.Duration(dice.Int64N(int64(bookedAhead)))).Truncate(time.Millisecond),
	}
	header := http.Header{}
	if dice.IntN(10) == 0 {
		header.Set("Idempotency-Key", r.ID)
		r.ID = ""
	}
	body, err := json.Marshal(r)
	if err != nil {
		return order{}, err
	}
	o := order{repeated: dice.IntN(20) == 0}
	var (
		answers [2]*liveBooking
		twins   errgroup.Group
	)
	for i := range answers {
		if i == 0 || o.repeated {
			twins.Go(func() (err error) {
				answers[i], err = c.book(ctx, header.Clone(), body)
				return err
			})
		}
	}
	if err := twins.Wait(); err != nil {
		return o, err
	}
	// One twin may be refused, and the other find room a moment later.
	for _, b := range answers {
		if b == nil {
			continue
		}
		if b.Title != r.Title || b.Firm != r.Firm || b.At.Before(r.At) || o.promise != nil && !samePromise(o.promise, b) {
			return o, fmt.Errorf("%s was answered with %+v, after %+v", body, b, o.promise)
		}
		o.promise = b
	}
	if o.promise != nil && dice.IntN(20) == 0 {
		_, err = c.call(ctx, http.MethodDelete, cinema+"/bookings/"+o.promise.ID, nil, nil)
		o.cancelled = err == nil
	}
	return o, unlessConflict(err) // Its film may have ended.
}

// book returns nil if there is no room.
func (c client) book(ctx context.Context, header http.Header, body []byte) (*liveBooking, error) {
	b, err := decode[*liveBooking](c.call(ctx, http.MethodPost, cinema+"/bookings", header, body))
	return b, unlessConflict(err)
}

func unlessConflict(err error) error {
	if answer, ok := errors.AsType[*statusError](err); ok && answer.status == http.StatusConflict {
		return nil
	}
	return err
}

func samePromise(a, b *liveBooking) bool {
	return a.ID == b.ID && a.Title == b.Title && a.Firm == b.Firm && a.At.Equal(b.At) && a.Latest.Equal(b.Latest)
}
