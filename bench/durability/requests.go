package main

import (
	"encoding/json"
	"math/rand/v2"
	"strconv"
	"time"
)

// request is one to /v1/multicast.
type request struct {
	body           []byte
	idempotencyKey string
}

type multicast struct {
	Channels  int       `json:"channels"`
	Duration  int       `json:"duration"`
	TimeLimit float64   `json:"time_limit,omitzero"`
	Bookings  []booking `json:"bookings"`
}

type booking struct {
	Title string `json:"title,omitzero"`
	At    int    `json:"at"`
}

func (m multicast) request() request {
	body, _ := json.Marshal(m) // Its numbers are finite.
	return request{body: body}
}

// smallRequest returns the nth of a series of one-title requests. Each is solved by
// proof in well under a millisecond, so it always has the same result.
func (s *stage) smallRequest(n int) request {
	random := rand.New(rand.NewPCG(s.seed, uint64(n)))
	m := multicast{Channels: 1 + random.IntN(3), Duration: 30, Bookings: make([]booking, 20)}
	for i := range m.Bookings {
		m.Bookings[i].At = random.IntN(200)
	}
	return m.request()
}

// hardRequest returns a crowded catalogue, which keeps a worker busy until its time limit.
func (s *stage) hardRequest(bookings int, timeLimit time.Duration) request {
	random := rand.New(rand.NewPCG(s.seed, 0))
	m := multicast{Channels: 6, Duration: 37, TimeLimit: timeLimit.Seconds(), Bookings: make([]booking, bookings)}
	for i := range m.Bookings {
		m.Bookings[i] = booking{Title: strconv.Itoa(random.IntN(1 + random.IntN(40))), At: random.IntN(bookings)}
	}
	return m.request()
}
