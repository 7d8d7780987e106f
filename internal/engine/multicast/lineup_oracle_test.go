package multicast

import (
	"math"
	"math/bits"
	"slices"

	"pgregory.net/rapid"

	"github.com/schedd/schedd/internal/engine"
)

// drawer draws the small numbers of a random problem.
type drawer struct{ *rapid.T }

func (d drawer) between(label string, low, high int64) int64 {
	return rapid.Int64Range(low, high).Draw(d.T, label)
}

func (d drawer) upTo(label string, most int) int { return int(d.between(label, 1, int64(most))) }
func (d drawer) coin(label string) bool          { return rapid.Bool().Draw(d.T, label) }

// near returns a tick near one of a problem's bookings.
func (d drawer) near(p *Problem) int64 {
	return p.Bookings[d.upTo("near", len(p.Bookings))-1].At + d.between("offset", -4, 5)
}

func rightsOf(p *Problem, title int) *Rights {
	if p.Rights == nil {
		p.Rights = make([]Rights, len(p.Durations))
	}
	return &p.Rights[title]
}

// lineupRules each add one rule to a problem that has a booking.
var lineupRules = []struct {
	name string
	add  func(d drawer, p *Problem)
}{
	{"turnaround", func(d drawer, p *Problem) { p.Turnaround = d.between("turnaround", 1, 3) }},
	{"decline_cost", func(d drawer, p *Problem) {
		all := d.coin("all optional")
		for i := range p.Bookings {
			if all || d.coin("optional") {
				p.Bookings[i].DeclineCost = d.between("decline_cost", 0, 12)
			}
		}
	}},
	{"windows", func(d drawer, p *Problem) {
		for range d.upTo("windows", 4) {
			w := Window{From: d.near(p)}
			w.To = w.From + d.between("window length", 1, 16)
			switch d.upTo("open end", 4) {
			case 1:
				w.To = engine.NoLimit
			case 4:
				w.From = Whenever
			}
			r := rightsOf(p, d.upTo("title", len(p.Durations))-1)
			r.Windows = append(r.Windows, w)
		}
	}},
	{"title channels", func(d drawer, p *Problem) {
		for title := range p.Durations {
			if set := d.upTo("channels", 1<<p.Channels); set < 1<<p.Channels {
				rightsOf(p, title).Channels = channelsIn(set)
			}
		}
	}},
	{"pin channels", func(d drawer, p *Problem) {
		for range d.upTo("named pins", 3) {
			pin := Pin{Title: d.upTo("title", len(p.Durations)) - 1, Start: d.near(p), Channel: d.upTo("channel", p.Channels)}
			if _, taken := pinAt(p, pin.Title, pin.Start); !taken {
				p.Pinned = append(p.Pinned, pin)
			}
		}
	}},
	{"outage channels", func(d drawer, p *Problem) {
		for range d.upTo("named outages", 2) {
			from := d.near(p)
			p.Outages = append(p.Outages, Outage{From: from, To: from + d.between("length", 1, 6), Channels: 1, Channel: d.upTo("channel", p.Channels)})
		}
	}},
}

// randomLineup draws a problem small enough for bruteForceOnChannels, under any mix of rules.
func randomLineup(t *rapid.T) *Problem {
	d := drawer{t}
	p := smallProblem(d)
	for _, rule := range lineupRules {
		if d.coin("with " + rule.name) {
			rule.add(d, p)
		}
	}
	return p
}

func smallProblem(d drawer) *Problem {
	p := randomProblem(d.T, d.upTo("titles", 3))
	p.Bookings = p.Bookings[:min(len(p.Bookings), 6)]
	return p
}

// channelsIn lists a set in which the lowest bit stands for channel 1.
func channelsIn(set int) (channels []int) {
	for ; set != 0; set &= set - 1 {
		channels = append(channels, bits.TrailingZeros(uint(set))+1)
	}
	return channels
}

func pinAt(p *Problem, title int, start int64) (pin Pin, exists bool) {
	i := slices.IndexFunc(p.Pinned, func(pin Pin) bool { return pin.Title == title && pin.Start == start })
	if i < 0 {
		return Pin{}, false
	}
	return p.Pinned[i], true
}

// bruteForceOnChannels returns the least objective of a problem under every rule. It tries every
// choice of channels for the outages, and at every tick every title on every channel.
func bruteForceOnChannels(p *Problem) (best int64, feasible bool) {
	first, last := int64(0), max(p.NotBefore, 0)
	for _, b := range p.Bookings {
		first, last = min(first, b.At), max(last, b.At)
	}
	for _, pin := range p.Pinned {
		first, last = min(first, pin.Start), max(last, pin.Start)
	}
	for _, o := range p.Outages {
		last = max(last, o.To)
	}
	for _, r := range p.Rights {
		for _, w := range r.Windows {
			last = max(last, w.From)
		}
	}
	for _, duration := range p.Durations {
		last += 2 * (duration + p.Turnaround + p.Grid)
	}
	best = noCompletion
	known := map[channelSearchState]int64{}
	eachOutageChoice(p, nil, func(down []int) {
		clear(known)
		s := channelSearch{p: p, down: down, end: last + 1, known: known}
		best = min(best, s.from(channelSearchState{now: first}))
	})
	return best, best != noCompletion
}

// eachOutageChoice visits every way to give the outages their sets of channels.
func eachOutageChoice(p *Problem, chosen []int, visit func(down []int)) {
	if len(chosen) == len(p.Outages) {
		visit(chosen)
		return
	}
	o := p.Outages[len(chosen)]
	for set := range 1 << p.Channels {
		fits := bits.OnesCount(uint(set)) == min(o.Channels, p.Channels) && (o.Channel == 0 || set == 1<<(o.Channel-1))
		for i, other := range chosen {
			fits = fits && (set&other == 0 || mayShare(p, o, p.Outages[i]))
		}
		if fits {
			eachOutageChoice(p, append(chosen, set), visit)
		}
	}
}

// mayShare reports whether two outages may have the same channel: both name it, or more channels
// are down than exist for as long as the two overlap.
func mayShare(p *Problem, a, b Outage) bool {
	if a.Channel != 0 && b.Channel != 0 {
		return true
	}
	for tick := max(a.From, b.From); tick < min(a.To, b.To); tick++ {
		if channelsLostAt(p, tick) <= p.Channels {
			return false
		}
	}
	return true
}

func channelsLostAt(p *Problem, tick int64) int {
	counted, named := 0, uint(0)
	for _, o := range p.Outages {
		switch {
		case tick < o.From || o.To <= tick:
		case o.Channel == 0:
			counted += min(o.Channels, p.Channels)
		default:
			named |= 1 << o.Channel
		}
	}
	return counted + bits.OnesCount(named)
}

type channelSearch struct {
	p *Problem
	// down gives each outage's set of channels.
	down  []int
	end   int64
	known map[channelSearchState]int64
}

// mostOracleChannels is the most channels that bruteForceOnChannels takes.
const mostOracleChannels = 8

// channelSearchState is a partial plan that has yet to decide whether a title starts now.
type channelSearchState struct {
	now            int64
	title, streams int8
	// settled is the set of bookings that a stream has followed.
	settled uint16
	// busyFor gives the ticks until each channel may start a stream.
	busyFor [mostOracleChannels]int8
}

// from returns the least cost that is still to pay.
func (s *channelSearch) from(state channelSearchState) int64 {
	if int(state.title) == len(s.p.Durations) {
		state.now, state.title = state.now+1, 0
		for channel, ticks := range state.busyFor {
			state.busyFor[channel] = max(ticks-1, 0)
		}
		if s.tooLate(state) {
			return noCompletion
		}
		if s.alikeFrom(state.now) {
			slices.Sort(state.busyFor[:s.p.Channels])
		}
	}
	if state.now == s.end {
		cost, _ := s.settle(&state, math.MaxInt32)
		return cost
	}
	best, known := s.known[state]
	if known {
		return best
	}
	best = noCompletion
	pin, pinned := pinAt(s.p, int(state.title), state.now)
	if !pinned {
		idle := state
		idle.title++
		best = s.from(idle)
	}
	for channel := 1; channel <= s.p.Channels; channel++ {
		allowed := pinned && (pin.Channel == 0 || pin.Channel == channel) || !pinned && mayStart(s.p, int(state.title), channel, state.now)
		if allowed && state.busyFor[channel-1] == 0 && s.works(channel, state.now, state.now+s.p.Durations[state.title]) {
			best = min(best, s.start(state, channel, pinned))
		}
	}
	s.known[state] = best
	return best
}

// tooLate reports whether a booking that must be served has waited too long already.
func (s *channelSearch) tooLate(state channelSearchState) bool {
	for i, b := range s.p.Bookings {
		if state.settled>>i&1 == 0 && b.DeclineCost == engine.NoLimit && state.now-b.At > b.MaxWait {
			return true
		}
	}
	return false
}

// alikeFrom reports whether no rule tells the channels apart from a tick on, so that their order is free.
func (s *channelSearch) alikeFrom(now int64) bool {
	return !s.p.hasTitleChannels() &&
		!slices.ContainsFunc(s.p.Pinned, func(pin Pin) bool { return pin.Channel != 0 && pin.Start >= now }) &&
		!slices.ContainsFunc(s.p.Outages, func(o Outage) bool { return o.To > now })
}

func (s *channelSearch) start(state channelSearchState, channel int, pinned bool) int64 {
	cost, useful := s.settle(&state, state.now)
	if s.p.MaxStreams != engine.NoLimit {
		state.streams++
	}
	if cost == noCompletion || !useful && !pinned || int64(state.streams) > s.p.MaxStreams {
		return noCompletion
	}
	state.busyFor[channel-1] = int8(s.p.Durations[state.title] + s.p.Turnaround)
	state.title++
	rest := s.from(state)
	if rest == noCompletion {
		return noCompletion
	}
	return cost + s.p.StreamCost + rest
}

// settle prices the bookings that a start of the state's title follows. A start beyond the end
// settles those of every title, and serves none.
func (s *channelSearch) settle(state *channelSearchState, start int64) (cost int64, useful bool) {
	for i, b := range s.p.Bookings {
		if state.settled>>i&1 == 1 || start < s.end && (b.Title != int(state.title) || b.At > start) {
			continue
		}
		state.settled |= 1 << i
		switch wait := start - b.At; {
		case start < s.end && wait <= b.MaxWait && wait <= b.DeclineCost:
			cost, useful = cost+b.Weight*wait, true
		case b.DeclineCost != engine.NoLimit:
			cost += b.Weight * b.DeclineCost
		default:
			return noCompletion, false
		}
	}
	return cost, useful
}

func (s *channelSearch) works(channel int, from, to int64) bool {
	for i, o := range s.p.Outages {
		if s.down[i]>>(channel-1)&1 == 1 && o.From < to && from < o.To {
			return false
		}
	}
	for tick := from; tick < to; tick++ {
		if channelsLostAt(s.p, tick) >= s.p.Channels {
			return false
		}
	}
	return true
}

// mayStart reports whether the grid, NotBefore and a title's rights allow a new stream.
func mayStart(p *Problem, title, channel int, start int64) bool {
	if start%p.Grid != 0 || start < p.NotBefore {
		return false
	}
	if p.Rights == nil {
		return true
	}
	r := p.Rights[title]
	inside := func(w Window) bool { return w.From <= start && start+p.Durations[title] <= w.To }
	return (r.Channels == nil || slices.Contains(r.Channels, channel)) && (r.Windows == nil || slices.ContainsFunc(r.Windows, inside))
}
