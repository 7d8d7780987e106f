package multicast

import (
	"cmp"
	"slices"
)

// conflictAmongPins returns a minimal conflict if the pins cannot be kept even
// with no bookings, and nil if they can.
func conflictAmongPins(p *Problem, steps []vacancy) *Conflict {
	if int64(len(p.Pinned)) > p.MaxStreams {
		c := &Conflict{MaxStreams: true}
		for i := range int(p.MaxStreams) + 1 {
			c.Pins = append(c.Pins, i)
		}
		return c
	}
	overloaded := slices.IndexFunc(steps, func(v vacancy) bool { return v.channels < 0 })
	if overloaded < 0 {
		return nil
	}
	at := steps[overloaded].from

	c := &Conflict{Channels: true}
	for i, pin := range p.Pinned {
		if pin.Start <= at && at < pin.Start+p.Durations[pin.Title] {
			c.Pins = append(c.Pins, i)
		}
	}
	var underWay []int
	for i, o := range p.Outages {
		if o.From <= at && at < o.To {
			underWay = append(underWay, i)
		}
	}
	slices.SortStableFunc(underWay, func(a, b int) int { return cmp.Compare(p.Outages[b].Channels, p.Outages[a].Channels) })
	working := p.Channels
	for ; working >= len(c.Pins); underWay = underWay[1:] {
		working = max(working-p.Outages[underWay[0]].Channels, 0)
		c.Outages = append(c.Outages, underWay[0])
	}
	c.Pins = c.Pins[:working+1]
	slices.Sort(c.Outages)
	return c
}
