package multicast

import (
	"slices"
	"sort"
)

// kempeWork is how many tenants the interchanges may look at, for each that there is.
const kempeWork = 256

// lanes hold each channel's tenants, in order. None on one channel overlap.
type lanes [][]*tenant

// interchange returns streams to their preferred channels by Kempe chains: the tenants of two
// channels swap, between two ticks at which both are idle.
//
// Colouring in order of start displaces all that follows a change, until the channels next fall
// idle together. On busy channels that is late, and it may be less to displace what precedes it.
func (l *layout) interchange(tenants []tenant, channels int) {
	byChannel := make(lanes, channels)
	for i := range tenants {
		t := &tenants[i]
		byChannel[t.channel] = append(byChannel[t.channel], t)
	}
	work := kempeWork * len(tenants)
	for gained := true; gained; {
		gained = false
		for i := 0; i < len(tenants) && work > 0; i++ {
			t := &tenants[i]
			work--
			if t.preferred == 0 || t.preferred == t.channel {
				continue
			}
			a, b := byChannel.chain(t)
			work -= len(a.tenants) + len(b.tenants)
			gainA, mayA := l.gainOn(b.channel, a.tenants)
			gainB, mayB := l.gainOn(a.channel, b.tenants)
			if mayA && mayB && gainA+gainB > 0 {
				a.tenants, b.tenants = slices.Clone(a.tenants), slices.Clone(b.tenants)
				byChannel.replace(a, b.tenants)
				byChannel.replace(b, a.tenants)
				gained = true
			}
		}
	}
}

// laneRun is some consecutive tenants of a channel, of which the first is at an index in its lane.
type laneRun struct {
	channel, first int
	tenants        []*tenant
}

// chain returns the tenants, on a tenant's channel and on its preferred one, that overlaps link to it.
func (l lanes) chain(t *tenant) (own, preferred laneRun) {
	for span, before := t.block, (block{}); span != before; {
		before = span
		own, preferred = l.during(t.channel, span), l.during(t.preferred, span)
		for _, run := range [][]*tenant{own.tenants, preferred.tenants} {
			if len(run) > 0 {
				span = block{from: min(span.from, run[0].from), to: max(span.to, run[len(run)-1].to)}
			}
		}
	}
	return own, preferred
}

func (l lanes) during(channel int, span block) laneRun {
	lane := l[channel]
	first := sort.Search(len(lane), func(i int) bool { return lane[i].to > span.from })
	end := sort.Search(len(lane), func(i int) bool { return lane[i].from >= span.to })
	return laneRun{channel: channel, first: first, tenants: lane[first:end]}
}

func (l lanes) replace(run laneRun, tenants []*tenant) {
	l[run.channel] = slices.Replace(l[run.channel], run.first, run.first+len(run.tenants), tenants...)
	for _, t := range tenants {
		t.channel = run.channel
	}
}

// gainOn returns how many more of some tenants would have their preferred channel on another, and
// whether they may go there. Outages stay.
func (l *layout) gainOn(channel int, tenants []*tenant) (gain int, allowed bool) {
	for _, t := range tenants {
		switch {
		case t.stream == noStream || l.classAt(channel, t.from) != t.class:
			return 0, false
		case t.preferred == channel:
			gain++
		case t.preferred == t.channel:
			gain--
		}
	}
	return gain, true
}
