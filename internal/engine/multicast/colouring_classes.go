package multicast

import (
	"cmp"
	"math"
	"slices"

	"github.com/schedd/schedd/internal/engine"
)

// tenant is a stream, or one channel of an outage, that needs some channel of a class.
type tenant struct {
	block
	class, preferred, channel int
	// stream is an index into the plan, or noStream. outage is then one into the outages.
	stream, outage int
}

// colour gives channels to the streams of a tidy plan that fits the layout, in place.
//
// Within a class, any idle channel will do, so this is interval colouring in order of start, and
// cannot fail. That leaves freedom to follow the hint: a stream gets its hinted channel if that is
// idle, and the others keep off the channels that hinted streams are about to need.
func (l *layout) colour(d *demand, plan Plan, h *hint) {
	if len(l.members) == 0 && (!h.namesChannels() || !d.placesOutages()) {
		assignChannels(&d.Problem, plan)
		return
	}
	tenants := l.tenants(d, plan, h)
	highest := len(l.members)
	for _, t := range tenants {
		highest = max(highest, t.preferred)
	}
	channels := slices.Repeat([]channelState{{busyUntil: math.MinInt64}}, 1+min(d.Channels, highest+len(tenants)))
	for _, t := range tenants {
		if t.preferred != 0 {
			channels[t.preferred].wantedAt = append(channels[t.preferred].wantedAt, t.from)
		}
	}
	shared := false
	for i := range tenants {
		t := &tenants[i]
		if t.preferred != 0 {
			channels[t.preferred].wantedAt = channels[t.preferred].wantedAt[1:]
		}
		t.channel = l.chooseChannel(channels, t, h.namesChannels())
		if t.channel == 0 && t.stream == noStream {
			t.channel, shared = firstBack(channels, t.outage), true
		}
		state := &channels[t.channel]
		state.busyUntil, state.tenant = max(state.busyUntil, t.to), t
	}
	if h.namesChannels() && !shared {
		l.interchange(tenants, len(channels))
	}
	for _, t := range tenants {
		if t.stream != noStream {
			plan[t.stream].Channel = t.channel
		}
	}
}

// channelState is a channel during colouring.
type channelState struct {
	busyUntil int64
	// tenant is the last that it was given.
	tenant *tenant
	// wantedAt holds the starts of the tenants still to come that prefer it.
	wantedAt []int64
}

// tenants lists, in order, all that needs a channel. It puts named pins on theirs.
func (l *layout) tenants(d *demand, plan Plan, h *hint) []tenant {
	pinAt := make(map[Stream]int, len(d.Pinned))
	for i, pin := range d.Pinned {
		pinAt[Stream{Title: pin.Title, Start: pin.Start}] = i
	}
	tenants := make([]tenant, 0, len(plan))
	for i, s := range plan {
		t := tenant{block: d.streamBlock(s.Title, s.Start), class: s.Channel, preferred: h.channelOf(s), stream: i}
		pin, pinned := pinAt[Stream{Title: s.Title, Start: s.Start}]
		switch {
		case pinned && d.Pinned[pin].Channel != 0:
			plan[i].Channel = d.Pinned[pin].Channel
			continue
		case pinned && len(l.classes) > 1:
			t.class = l.classAt(l.placed.pins[pin], s.Start)
		case pinned:
			t.class = 0
		}
		tenants = append(tenants, t)
	}
	for i, o := range d.Outages {
		if o.Channel != 0 || l.fixesOutages || !d.namesOutages() {
			continue
		}
		preferred := h.channelsOfOutage(i)
		for k := range min(o.Channels, d.Channels) {
			t := tenant{block: d.outageBlock(o.From, o.To), stream: noStream, outage: i}
			if len(l.classes) > 1 {
				t.class = l.classAt(l.placed.outages[i][k], t.from)
			}
			if k < len(preferred) {
				t.preferred = preferred[k]
			}
			tenants = append(tenants, t)
		}
	}
	slices.SortStableFunc(tenants, func(a, b tenant) int { return cmp.Compare(a.from, b.from) })
	return tenants
}

// chooseChannel returns an idle channel of a tenant's class, or 0. Failing the preferred one, it
// is the one that is wanted soonest after the tenant ends, or else the one that is wanted latest.
func (l *layout) chooseChannel(channels []channelState, t *tenant, anyWanted bool) (best int) {
	// Once a channel is found that nobody wants too soon, no more idle ones than this are compared.
	const mostCompared = 256
	idle := func(channel int) bool {
		return channels[channel].busyUntil <= t.from && l.classAt(channel, t.from) == t.class
	}
	if t.preferred != 0 && idle(t.preferred) {
		return t.preferred
	}
	var bestWanted int64
	for channel, compared := 1, 0; channel < len(channels) && (compared < mostCompared || bestWanted < t.to); channel++ {
		if !idle(channel) {
			continue
		}
		if !anyWanted {
			return channel
		}
		compared++
		wanted := int64(engine.NoLimit)
		if next := channels[channel].wantedAt; len(next) > 0 {
			wanted = next[0]
		}
		tighter := t.to <= wanted && wanted < bestWanted
		roomier := bestWanted < t.to && bestWanted < wanted
		if best == 0 || tighter || roomier {
			best, bestWanted = channel, wanted
		}
	}
	return best
}

// firstBack returns the channel that an outage shares at a crowded time: of those that it does
// not have yet, the one that comes back first.
func firstBack(channels []channelState, outage int) (best int) {
	for channel := 1; channel < len(channels); channel++ {
		c := &channels[channel]
		own := c.tenant != nil && c.tenant.stream == noStream && c.tenant.outage == outage
		if !own && (best == 0 || c.busyUntil < channels[best].busyUntil) {
			best = channel
		}
	}
	return best
}
