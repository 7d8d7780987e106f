package cases

import (
	"errors"
	"fmt"

	"github.com/schedd/schedd/internal/engine"
	"github.com/schedd/schedd/internal/engine/multicast"
)

// request has the fields of a multicast request, and those of a pull request.
type request struct {
	Duration int64 `json:"duration"`
	Titles   []struct {
		ID       string `json:"id"`
		Duration int64  `json:"duration"`
	} `json:"titles"`
	Channels   int       `json:"channels"`
	Grid       int64     `json:"grid"`
	MaxWait    *int64    `json:"max_wait"`
	MaxStreams *int64    `json:"max_streams"`
	StreamCost int64     `json:"stream_cost"`
	NotBefore  *int64    `json:"not_before"`
	Bookings   []booking `json:"bookings"`
	Pinned     []struct {
		Title string `json:"title"`
		Start int64  `json:"start"`
	} `json:"pinned"`
	Outages []multicast.Outage `json:"outages"`

	Goal     string `json:"goal"`
	Requests []struct {
		Page   string `json:"page"`
		At     int64  `json:"at"`
		Weight *int64 `json:"weight"`
	} `json:"requests"`
}

type booking struct {
	Title   string `json:"title"`
	At      int64  `json:"at"`
	Weight  *int64 `json:"weight"`
	MaxWait *int64 `json:"max_wait"`
}

// bookPages turns each pull request into a booking for the slot after it, and
// returns the response time that this leaves out.
func (r *request) bookPages() (offset int64) {
	for _, pull := range r.Requests {
		r.Duration, offset = 1, offset+valueOr(pull.Weight, 1)
		r.Bookings = append(r.Bookings, booking{Title: pull.Page, At: pull.At + 1, Weight: pull.Weight})
	}
	return offset
}

func (r *request) problem() (*multicast.Problem, error) {
	if len(r.Bookings) == 0 {
		return nil, errors.New("it needs a booking")
	}
	p := &multicast.Problem{
		Channels: max(r.Channels, 1), Grid: max(r.Grid, 1),
		MaxStreams: valueOr(r.MaxStreams, engine.NoLimit), StreamCost: r.StreamCost,
		NotBefore: valueOr(r.NotBefore, multicast.Whenever), Outages: r.Outages,
	}
	indexOf := map[string]int{}
	title := func(id string, duration int64) int {
		if _, known := indexOf[id]; !known {
			indexOf[id], p.Durations = len(p.Durations), append(p.Durations, duration)
		}
		return indexOf[id]
	}
	for _, t := range r.Titles {
		title(t.ID, t.Duration)
	}
	for _, b := range r.Bookings {
		p.Bookings = append(p.Bookings, multicast.Booking{
			Title: title(b.Title, r.Duration), At: b.At, Weight: valueOr(b.Weight, 1),
			MaxWait: valueOr(b.MaxWait, valueOr(r.MaxWait, engine.NoLimit)), DeclineCost: engine.NoLimit,
		})
	}
	for _, pin := range r.Pinned {
		p.Pinned = append(p.Pinned, multicast.Pin{Title: title(pin.Title, r.Duration), Start: pin.Start})
	}
	for id, i := range indexOf {
		if p.Durations[i] < 1 {
			return nil, fmt.Errorf("the title %q needs a duration", id)
		}
	}
	return p, nil
}

func valueOr(value *int64, otherwise int64) int64 {
	if value == nil {
		return otherwise
	}
	return *value
}
