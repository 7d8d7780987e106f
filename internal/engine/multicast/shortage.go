package multicast

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/schedd/schedd/internal/engine"
)

// probeWork is the most for deciding one count of channels, and probeShare the most as a part of
// engine.Options.MaxWork.
const probeWork, probeShare = 2e7, 8

// measureShortage returns the stretch of time that a conflict takes, and how many channels it
// needs; or nil if more channels would not help.
//
// A minimal conflict is always one channel short, which would say nothing. So the count is for all
// the bookings that must be served within the stretch, by titles that have no other channels.
func measureShortage(ctx context.Context, d *demand, c *Conflict, maxWork int64) (*Shortage, error) {
	stretch, bounded := d.stretchOf(c)
	if !c.Channels || !bounded {
		return nil, nil
	}
	usable := d.channelsOpenTo(c)
	p := d.within(stretch, usable, c)
	o := engine.Options{MaxWork: probeWork}
	if maxWork > 0 {
		o.MaxWork = min(o.MaxWork, max(maxWork/probeShare, 1))
	}
	plenty := p.plentyOfChannels()

	// tooFew more channels are proved not to do, and open are not. The search doubles, then bisects.
	tooFew, open, enough := 0, 0, false
	for open != tooFew+1 {
		extra := (tooFew + open) / 2
		if open == 0 {
			extra = min(max(2*tooFew, 1), plenty)
		}
		if !p.monotoneFrom(p.Channels + tooFew + 1) {
			extra = tooFew + 1
		}
		r, err := Solve(ctx, p.withMoreChannels(extra), o)
		_, refused := errors.AsType[*engine.Refusal](err)
		switch {
		case refused:
			// The outages take more of a wider line-up than can be placed.
			open, enough = extra, false
		case err != nil:
			return nil, err
		case r.Status != engine.Infeasible:
			open, enough = extra, r.Status.HasPlan()
		case extra == plenty:
			return nil, nil
		default:
			tooFew = extra
		}
	}
	has := d.Channels
	if usable != nil {
		has = len(usable)
	}
	return &Shortage{From: stretch.From, To: stretch.To, Has: has, Needs: has + open, Enough: enough}, nil
}

// lastEnd returns when a booking's stream ends at the latest, or engine.NoLimit.
func (d *demand) lastEnd(b *Booking) int64 {
	last := min(b.deadline(), d.windowsOf[b.Title].last())
	if last == engine.NoLimit {
		return last
	}
	return last + d.Durations[b.Title]
}

// stretchOf returns the time in which a conflict's streams would run, if that has an end.
func (d *demand) stretchOf(c *Conflict) (stretch Window, bounded bool) {
	stretch = Window{From: math.MaxInt64, To: math.MinInt64}
	for _, i := range c.Bookings {
		b := &d.Bookings[i]
		stretch = Window{From: min(stretch.From, b.At), To: max(stretch.To, d.lastEnd(b))}
	}
	for _, i := range c.Pins {
		pin := d.Pinned[i]
		stretch = Window{From: min(stretch.From, pin.Start), To: max(stretch.To, pin.Start+d.Durations[pin.Title])}
	}
	return stretch, stretch.From < stretch.To && stretch.To != engine.NoLimit
}

// channelsOpenTo returns, ascending, the channels that a conflict's bookings and pins may use, or
// nil for all.
func (d *demand) channelsOpenTo(c *Conflict) (channels []int) {
	if !c.TitleChannels {
		return nil
	}
	for _, i := range c.Bookings {
		allowed := d.Rights[d.Bookings[i].Title].Channels
		if allowed == nil {
			return nil
		}
		channels = append(channels, allowed...)
	}
	for _, i := range c.Pins {
		if d.Pinned[i].Channel == 0 {
			return nil
		}
		channels = append(channels, d.Pinned[i].Channel)
	}
	slices.Sort(channels)
	return slices.Compact(channels)
}

// within returns, with no costs, the part of the problem that must fit in a stretch of time on some
// channels, which are nil for all. It includes the conflict.
func (d *demand) within(stretch Window, channels []int, c *Conflict) *Problem {
	confined := slices.Repeat([]bool{true}, len(d.Durations))
	for title := 0; channels != nil && title < len(confined); title++ {
		allowed := d.Rights[title].Channels
		confined[title] = allowed != nil && !slices.ContainsFunc(allowed, func(channel int) bool { return !slices.Contains(channels, channel) })
	}
	p := d.Problem
	p.Bookings, p.Pinned, p.Outages, p.StreamCost, p.VerdictOnly = nil, nil, nil, 0, true
	if !c.MaxStreams {
		p.MaxStreams = engine.NoLimit
	}
	for _, b := range d.Bookings {
		if !b.optional() && confined[b.Title] && stretch.From <= b.At && d.lastEnd(&b) <= stretch.To {
			b.Weight = 0
			p.Bookings = append(p.Bookings, b)
		}
	}
	near := block{from: stretch.From, to: stretch.To + d.Turnaround}
	for _, pin := range d.Pinned {
		if d.streamBlock(pin.Title, pin.Start).clashes(near) || d.servesAny(pin, p.Bookings) {
			p.Pinned = append(p.Pinned, pin)
		}
	}
	for i, o := range d.Outages {
		if _, blamed := slices.BinarySearch(c.Outages, i); blamed || d.outageBlock(o.From, o.To).clashes(near) {
			p.Outages = append(p.Outages, o)
		}
	}
	return &p
}

// servesAny reports whether a pin comes in time for one of some bookings after their title's
// windows have closed.
func (d *demand) servesAny(pin Pin, bookings []Booking) bool {
	return d.windowsOf[pin.Title] != nil && slices.ContainsFunc(bookings, func(b Booking) bool {
		return b.Title == pin.Title && b.At <= pin.Start && b.servedAt(pin.Start)
	})
}

// withMoreChannels returns the problem with further channels, which may carry every title.
func (p *Problem) withMoreChannels(extra int) *Problem {
	wider := *p
	wider.Channels += extra
	wider.Rights = slices.Clone(p.Rights)
	for title := range wider.Rights {
		r := &wider.Rights[title]
		r.Channels = slices.Clip(r.Channels)
		for channel := p.Channels + 1; r.Channels != nil && channel <= wider.Channels; channel++ {
			r.Channels = append(r.Channels, channel)
		}
	}
	return &wider
}
