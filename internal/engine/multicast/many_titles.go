package multicast

import (
	"context"
	"math"

	"github.com/schedd/schedd/internal/engine"
	"github.com/schedd/schedd/internal/engine/timetable"
)

// solveManyTitles is engine.Auto for titles that share the channels. known is the
// cost of a plan that the caller holds, or engine.NoLimit.
func solveManyTitles(ctx context.Context, d *demand, steps []vacancy, known int64, o engine.Options) (finding, error) {
	p, base, stranded := d.timetable(steps)
	if stranded >= 0 {
		return finding{conflict: narrowConflict(ctx, d, []int{stranded}, 0), stop: engine.ByProof}, nil
	}
	answer, err := timetable.Search(ctx, p, timetable.Options{Options: o, FixedCost: base, IncumbentCost: known})
	if err != nil {
		return finding{}, err
	}
	if answer.Infeasible {
		var suspects []int
		for i, b := range d.Bookings {
			if at := d.firstStart(b.At); answer.Blamed.From <= at && at <= answer.Blamed.To {
				suspects = append(suspects, i)
			}
		}
		return finding{conflict: narrowConflict(ctx, d, suspects, answer.Work), stop: engine.ByProof}, nil
	}

	f := finding{found: answer.Found, bound: answer.Bound, stop: answer.Stop}
	switch {
	case answer.Found:
		f.streams = d.closeUp(ctx, p, answer.Streams, steps)
	case answer.TooLarge:
		f.detail = "the request is too large to search; set a coarser grid, or split the request"
	case answer.Stop == engine.ByStall && known == engine.NoLimit:
		f.detail = "the search found neither a plan nor a proof that there is none; add channels, or relax max_wait or max_streams"
	}
	return f, nil
}

// timetable restates the problem without the grid's offsets, NotBefore and pins.
// Each booking moves up to its first start, at a cost that goes into base, and a
// title's pins cut its bookings into queues. stranded is a booking that nothing
// can serve within its MaxWait, or −1.
func (d *demand) timetable(steps []vacancy) (p *timetable.Problem, base int64, stranded int) {
	p = &timetable.Problem{Grid: d.Grid, StreamCost: d.StreamCost, MaxStreams: engine.NoLimit, Classes: make([]timetable.Class, 1)}
	if d.MaxStreams != engine.NoLimit {
		p.MaxStreams = d.MaxStreams - int64(len(d.Pinned))
	}
	for _, v := range steps {
		p.Classes[0].Vacancies = append(p.Classes[0].Vacancies, timetable.Vacancy{From: v.from, Channels: v.channels})
	}
	base = d.StreamCost * int64(len(d.Pinned))
	title, pins := -1, []int64(nil)
	for i, b := range d.Bookings {
		if b.Title != title {
			title, pins = b.Title, d.pinsOf[b.Title]
		}
		for len(pins) > 0 && pins[0] < b.At {
			pins = pins[1:]
		}
		pin, latest := int64(engine.NoLimit), int64(engine.NoLimit)
		if len(pins) > 0 {
			pin = pins[0]
		}
		if b.MaxWait < 1<<62 {
			latest = b.At + b.MaxWait
		}
		at := min(d.firstStart(b.At), pin)
		if at > latest {
			return nil, 0, i
		}
		if base += b.Weight * (at - b.At); at == pin {
			continue
		}
		if n := len(p.Queues); n == 0 || p.Queues[n-1].Title != title || p.Queues[n-1].Pin != pin {
			p.Queues = append(p.Queues, timetable.Queue{Title: title, Duration: d.Durations[title], Pin: pin})
		}
		queue := &p.Queues[len(p.Queues)-1]
		queue.Groups = timetable.AppendGroup(queue.Groups, timetable.Group{At: at, Weight: b.Weight, Latest: latest})
	}
	return p, base, -1
}

// closeUp returns a timetable's streams and the pins as a plan. Each stream, in
// turn, moves to the first tick at which it fits and serves the same bookings,
// which wins back the slack of a coarse timeline. If that is slow and the context ends,
// the later streams stay where they are.
func (d *demand) closeUp(ctx context.Context, p *timetable.Problem, streams []timetable.Stream, steps []vacancy) Plan {
	plan := d.pinnedPlan(len(streams))
	channels := occupancy{vacancies: steps, grid: d.Grid}
	served, now := make([]int, len(p.Queues)), int64(math.MinInt64)
	for _, s := range streams {
		queue := &p.Queues[s.Queue]
		if channels.overdue(ctx) {
			plan = append(plan, Stream{Title: queue.Title, Start: s.Start})
			continue
		}
		for next := &served[s.Queue]; *next < len(queue.Groups) && queue.Groups[*next].At <= s.Start; *next++ {
			now = max(now, queue.Groups[*next].At)
		}
		now = min(channels.firstFit(now, queue.Duration, s.Start), s.Start)
		channels.place(now, queue.Duration)
		plan = append(plan, Stream{Title: queue.Title, Start: now})
	}
	return plan
}
