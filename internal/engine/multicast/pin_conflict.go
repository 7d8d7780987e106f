package multicast

import (
	"cmp"
	"slices"
)

// conflictAmongPins returns a minimal conflict if the pins are too many, for MaxStreams or for the
// channels at some tick, or if a pin's own channel is taken. steps are the problem's vacancies.
func conflictAmongPins(p *Problem, steps []vacancy) *Conflict {
	if len(p.Pinned) == 0 {
		return nil
	}
	if int64(len(p.Pinned)) > p.MaxStreams {
		return &Conflict{MaxStreams: true, Pins: indices(int(p.MaxStreams) + 1)}
	}
	if p.Turnaround > 0 {
		// The turnaround is blamed only if it must be, and it hides the outages that it outlasts.
		without := *p
		without.Turnaround = 0
		if c := conflictAmongPins(&without, vacancies(&without)); c != nil {
			return c
		}
	}
	if c := collisionOnAChannel(p); c != nil {
		return c
	}
	overloaded := slices.IndexFunc(steps, func(v vacancy) bool { return v.channels < 0 })
	if overloaded < 0 {
		return nil
	}
	return overloadAt(p, steps[overloaded].from)
}

// collisionOnAChannel finds a pin that names the same channel as another pin or an outage, at the
// same time.
func collisionOnAChannel(p *Problem) *Conflict {
	pins := slices.DeleteFunc(indices(len(p.Pinned)), func(i int) bool { return p.Pinned[i].Channel == 0 })
	compare := func(a, b Pin) int { return cmp.Or(cmp.Compare(a.Channel, b.Channel), cmp.Compare(a.Start, b.Start)) }
	slices.SortStableFunc(pins, func(a, b int) int { return compare(p.Pinned[a], p.Pinned[b]) })
	for k := 1; k < len(pins); k++ {
		a, b := p.Pinned[pins[k-1]], p.Pinned[pins[k]]
		if a.Channel == b.Channel && b.Start < a.Start+p.hold(a.Title) {
			both := []int{min(pins[k-1], pins[k]), max(pins[k-1], pins[k])}
			return &Conflict{Pins: both, SharedChannel: a.Channel, Turnaround: p.Turnaround > 0}
		}
	}
	for i, o := range p.Outages {
		// Only the last pin on its channel that starts before it ends can reach furthest into it.
		k, _ := slices.BinarySearchFunc(pins, Pin{Channel: o.Channel, Start: o.To}, func(i int, at Pin) int { return compare(p.Pinned[i], at) })
		if k == 0 {
			continue
		}
		if pin := p.Pinned[pins[k-1]]; pin.Channel == o.Channel && o.From < pin.Start+p.Durations[pin.Title] {
			return &Conflict{Pins: []int{pins[k-1]}, Outages: []int{i}, SharedChannel: o.Channel}
		}
	}
	return nil
}

// overloadAt names the fewest pins and outages that need more channels than there are at a tick.
func overloadAt(p *Problem, at int64) *Conflict {
	instant := block{from: at, to: at + 1}
	c := &Conflict{Channels: true, Turnaround: p.Turnaround > 0}
	for i, pin := range p.Pinned {
		if p.streamBlock(pin.Title, pin.Start).clashes(instant) {
			c.Pins = append(c.Pins, i)
		}
	}
	var underWay []int
	down := map[int]bool{}
	for i, o := range p.Outages {
		if p.outageBlock(o.From, o.To).clashes(instant) && !down[o.Channel] {
			underWay = append(underWay, i)
			down[o.Channel] = o.Channel != 0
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
