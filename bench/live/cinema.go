package main

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"net/http"
	"sync/atomic"
	"time"
)

const titles, channels = 200, 300

// opening is where test clocks start.
var opening = time.Date(2027, time.March, 5, 18, 0, 0, 0, time.UTC)

type title struct {
	ID       string `json:"id"`
	Duration string `json:"duration"`
}

type pin struct {
	Title string    `json:"title"`
	Start time.Time `json:"start"`
}

type settings struct {
	Titles    []title   `json:"titles"`
	Channels  int       `json:"channels"`
	Grid      string    `json:"grid"`
	MaxWait   string    `json:"max_wait"`
	Notice    string    `json:"notice,omitzero"`
	Pinned    []pin     `json:"pinned,omitzero"`
	TestClock time.Time `json:"test_clock,omitzero"`
}

// catalogue has films of 80 to 150 minutes. Its channels cannot show every title within the
// promise, so the plan matters.
func catalogue(size, channels int) settings {
	s := settings{Channels: channels, Grid: "1m", MaxWait: "90m"}
	for i := range size {
		s.Titles = append(s.Titles, title{ID: fmt.Sprint("film-", i), Duration: fmt.Sprint(80+i*37%71, "m")})
	}
	return s
}

type booking struct {
	ID    string    `json:"id"`
	Title string    `json:"title"`
	At    time.Time `json:"at"`
}

// cinema is a schedule, and the bookings that come to it.
type cinema struct {
	rig  *rig
	name string
	// Viewers are ready from now until ahead later, evenly.
	now   func() time.Time
	ahead time.Duration
	// asked counts the requests, and moved is how far a test clock is from opening.
	asked, moved atomic.Int64
}

func (r *rig) open(ctx context.Context, name string, s settings, ahead time.Duration) (*cinema, error) {
	c := &cinema{rig: r, name: name, now: time.Now, ahead: ahead}
	if !s.TestClock.IsZero() {
		c.now = func() time.Time { return opening.Add(time.Duration(c.moved.Load())) }
	}
	return c, send(ctx, r, http.MethodPut, name, s)
}

// book sends the next request. Titles follow Zipf's law, and ids are random, as an order's often is,
// which is the worst for an index.
func (c *cinema) book(ctx context.Context) error {
	dice := rand.New(rand.NewPCG(uint64(c.asked.Add(1)), titles))
	return send(ctx, c.rig, http.MethodPost, c.name+"/bookings", booking{
		ID:    fmt.Sprintf("%016x%016x", dice.Uint64(), dice.Uint64()),
		Title: fmt.Sprint("film-", int(math.Pow(titles+1, dice.Float64()))-1),
		At:    c.now().Add(time.Duration(dice.Float64() * float64(c.ahead))).Truncate(time.Second),
	})
}

// move returns once every plan on the way has been made.
func (c *cinema) move(ctx context.Context, by time.Duration) error {
	err := send(ctx, c.rig, http.MethodPost, c.name+"/clock", map[string]time.Time{"now": c.now().Add(by)})
	c.moved.Add(int64(by))
	return err
}
