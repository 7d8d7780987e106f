package replay

import (
	"context"
	"errors"
	"time"

	"github.com/schedd/schedd/internal/engine"
	"github.com/schedd/schedd/internal/engine/arith"
	"github.com/schedd/schedd/internal/input"
	"github.com/schedd/schedd/internal/live"
	"github.com/schedd/schedd/internal/problem"
	"github.com/schedd/schedd/internal/problem/multicast"
)

// addHindsight solves for the bookings that stand, as if all were known from the beginning.
func (h *History) addHindsight(ctx context.Context, c *Comparison) error {
	request, rows := h.hindsightRequest()
	limited := ctx
	if h.Search.TimeLimit > 0 {
		var release context.CancelFunc
		limited, release = context.WithTimeout(ctx, h.Search.TimeLimit)
		defer release()
	}
	result, err := multicast.Solve(limited, request, h.Search)
	if ctx.Err() != nil {
		return ctx.Err()
	}
	if refusal, ok := errors.AsType[*input.Error](err); ok {
		c.Warnings = append(c.Warnings, "There is no hindsight, as the solver refused the history: "+refusal.Error())
		return nil
	}
	switch {
	case err != nil:
		return err
	case result.Status == engine.Infeasible:
		c.Warnings = append(c.Warnings, "Even with hindsight, no plan serves every booking in time; give decline_cost to weigh refusals against waits.")
		return nil
	case result.Plan == nil:
		c.Warnings = append(c.Warnings, "No plan was found with hindsight; raise time_limit, or give decline_cost so that it may refuse.")
		return nil
	}
	v, streams := h.newService(), result.Plan.Streams()
	v.streams = len(streams)
	for i, row := range rows {
		if stream, served := result.Plan.StreamOf(i); served {
			v.starts[row] = live.Instant(streams[stream].Start)
		}
	}
	c.Hindsight, c.Bound = new(h.summarise(v)), result.Bound
	return nil
}

// hindsightRequest allows every plan that a schedule could have, so that its bound holds for any
// policy. It also returns the history's row for each of its bookings.
func (h *History) hindsightRequest() (r *multicast.Request, rows []int) {
	s := &h.Settings
	r = new(s.MulticastRequest(h.Zone))
	r.Grid, r.StreamCost = problem.Span(h.steadyGrid()), s.StreamCost.Seconds()
	if s.DeclineCost != nil {
		r.DeclineCost = new(problem.Span(*s.DeclineCost))
	}
	titles := make(map[string]int, len(s.Titles))
	for i := range s.Titles {
		titles[s.Titles[i].ID] = i
	}
	for _, pin := range s.Pinned {
		r.Pinned = append(r.Pinned, multicast.Pin{Title: titles[pin.Title], Start: problem.Time(pin.Start), Channel: pin.Channel})
	}
	for _, o := range h.Outages {
		r.Outages = append(r.Outages, multicast.Outage{From: problem.Time(o.From), To: problem.Time(o.To), Channel: o.Channel})
	}
	for i := range h.Bookings {
		if b := &h.Bookings[i]; b.stands() {
			r.Bookings.Add(multicast.Booking{Title: titles[b.Title], At: problem.Time(b.At), Weight: b.Weight, MaxWait: new(problem.Span(h.maxWait(b)))})
			rows = append(rows, i)
		}
	}
	return r, rows
}

// steadyGrid returns a step that has every point of the schedule's grid among its multiples. That
// grid begins again at each midnight and follows the local clock, where the solver's runs on.
func (h *History) steadyGrid() time.Duration {
	const day = 24 * time.Hour
	from, to := h.span()
	midnight := func(t time.Time) time.Time { return time.Date(t.Year(), t.Month(), t.Day(), 0, 0, 0, 0, h.Zone) }
	grid, t, last := h.Settings.Grid, midnight(from.Time().In(h.Zone)), to.Time().In(h.Zone)
	if midnight(last).After(t) {
		grid = gcd(grid, day)
	}
	for {
		_, change := t.ZoneBounds()
		if !change.After(t) || change.After(last) {
			return grid
		}
		_, before := t.Zone()
		_, after := change.Zone()
		grid, t = gcd(grid, (time.Duration(after-before)*time.Second).Abs()), change
	}
}

func gcd(a, b time.Duration) time.Duration { return time.Duration(arith.GCD(int64(a), int64(b))) }
