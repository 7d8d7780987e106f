package multicast

import (
	"cmp"
	"slices"

	"github.com/schedd/schedd/internal/engine/pacing"
)

// placement gives channels to a problem's pins and outages, by their indices. Zero and nil
// stand for those that have none yet.
type placement struct {
	pins    []int
	outages [][]int
}

func emptyPlacement(p *Problem) placement {
	return placement{pins: make([]int, len(p.Pinned)), outages: make([][]int, len(p.Outages))}
}

// claim is a need for one channel: that of a pin, or one of those of an outage.
type claim struct {
	block
	// index is into the problem's pins, or its outages if isOutage.
	index    int
	isOutage bool
	// allowed are the channels that will do, or nil for all. preferred is one of them, or 0.
	allowed   []int
	preferred int
}

// looseClaims returns, in order of their blocks, the claims of the pins and outages that name
// no channel. Each prefers the channel that it has in a placement.
func looseClaims(p *Problem, preferred placement) []claim {
	var claims []claim
	for i, pin := range p.Pinned {
		if pin.Channel == 0 {
			claims = append(claims, claim{block: p.streamBlock(pin.Title, pin.Start), index: i, preferred: preferred.pins[i]})
		}
	}
	for i, o := range p.Outages {
		if o.Channel != 0 {
			continue
		}
		for k := range min(o.Channels, p.Channels) {
			c := claim{block: p.outageBlock(o.From, o.To), index: i, isOutage: true}
			if k < len(preferred.outages[i]) {
				c.preferred = preferred.outages[i][k]
			}
			claims = append(claims, c)
		}
	}
	slices.SortStableFunc(claims, func(a, b claim) int { return cmp.Compare(a.from, b.from) })
	return claims
}

// placer enumerates the ways to give loose claims their channels, beside the pins and outages
// that name theirs. This is precolouring extension, which is NP-hard, so it backtracks under a
// meter. Of several unused channels of one kind, it tries only the first.
type placer struct {
	*Problem
	meter   *pacing.Meter
	kinds   channelKinds
	crowded timeSet
	claims  []claim
	// chosen gives each claim's channel. loads is by channel, and ends where no claim can reach.
	chosen []int
	loads  []channelLoad
	// deepest is the furthest claim that has been reached.
	deepest int
}

// channelLoad is what one channel has been given.
type channelLoad struct {
	namedPins blocks
	// loosePins are in order. outages holds the named ones, then the loose ones.
	loosePins, outages []block
}

func (l *channelLoad) unused() bool { return len(l.namedPins)+len(l.loosePins)+len(l.outages) == 0 }

func newPlacer(p *Problem, claims []claim) *placer {
	highest := p.HighestNamedChannel()
	for _, c := range claims {
		highest = max(highest, c.preferred)
	}
	s := &placer{
		Problem: p, kinds: newChannelKinds(p.Rights), crowded: crowdedTimes(p), claims: claims,
		chosen: make([]int, len(claims)), loads: make([]channelLoad, 1+min(p.Channels, highest+len(claims))),
	}
	for _, pin := range p.Pinned {
		if pin.Channel != 0 {
			load := &s.loads[pin.Channel]
			load.namedPins = append(load.namedPins, p.streamBlock(pin.Title, pin.Start))
		}
	}
	for _, o := range p.Outages {
		if o.Channel != 0 {
			load := &s.loads[o.Channel]
			load.outages = append(load.outages, p.outageBlock(o.From, o.To))
		}
	}
	for channel := range s.loads {
		s.loads[channel].namedPins = newBlocks(s.loads[channel].namedPins)
	}
	return s
}

// each visits placements until visit returns false or the meter stops, and reports whether it
// visited them all. The first is the one nearest to what the claims prefer.
func (s *placer) each(meter *pacing.Meter, visit func(placement) bool) (complete bool) {
	s.meter = meter
	return s.extend(0, visit)
}

// greedyWork is enough to try every channel for every claim, twice.
func (s *placer) greedyWork() int64 {
	return 2 * int64(len(s.claims)) * (claimWork*int64(len(s.loads)) + int64(s.channelsDown()))
}

// first returns a placement, if it finds one.
func (s *placer) first(meter *pacing.Meter) (found placement, ok bool) {
	s.each(meter, func(p placement) bool {
		found, ok = p, true
		return false
	})
	return found, ok
}

// extend is each, with the claims before one settled.
func (s *placer) extend(next int, visit func(placement) bool) (complete bool) {
	if next == len(s.claims) {
		return s.meter.Spend(claimWork*int64(len(s.claims))) && visit(s.placement())
	}
	c := &s.claims[next]
	s.deepest = max(s.deepest, next)
	if c.preferred != 0 && !s.try(next, c.preferred, visit) {
		return false
	}
	lowest := 1
	if c.isOutage && c.preferred == 0 && next > 0 && s.claims[next-1].isOutage && s.claims[next-1].index == c.index {
		// The channels of one outage are a set, so they are chosen in ascending order.
		lowest = s.chosen[next-1] + 1
	}
	var kindsTried []int
	for channel := lowest; channel < len(s.loads); channel++ {
		if channel == c.preferred {
			continue
		}
		if s.loads[channel].unused() {
			if slices.Contains(kindsTried, s.kinds.of(channel)) {
				continue
			}
			kindsTried = append(kindsTried, s.kinds.of(channel))
		}
		if !s.try(next, channel, visit) {
			return false
		}
	}
	return s.meter.Spend(int64(len(s.loads)))
}

// claimWork is the work of looking at one claim on one channel.
const claimWork = 8

// try gives a claim a channel, if it fits there, and extends the placement from there.
func (s *placer) try(next, channel int, visit func(placement) bool) (complete bool) {
	c, load := &s.claims[next], &s.loads[channel]
	if !s.meter.Spend(claimWork + int64(len(load.outages))) {
		return false
	}
	if !s.fits(next, channel) {
		return true
	}
	list := &load.loosePins
	if c.isOutage {
		list = &load.outages
	}
	s.chosen[next], *list = channel, append(*list, c.block)
	complete = s.extend(next+1, visit)
	*list = (*list)[:len(*list)-1]
	return complete
}

func (s *placer) fits(next, channel int) bool {
	c, load := &s.claims[next], &s.loads[channel]
	if _, listed := slices.BinarySearch(c.allowed, channel); c.allowed != nil && !listed {
		return false
	}
	if _, found := load.namedPins.firstClash(c.block); found {
		return false
	}
	if n := len(load.loosePins); n > 0 && load.loosePins[n-1].clashes(c.block) {
		return false
	}
	if !c.isOutage {
		return !slices.ContainsFunc(load.outages, c.clashes)
	}
	for _, other := range load.outages {
		from, to := max(other.from, c.from)-s.Turnaround, min(other.to, c.to)
		if from < to && (!s.crowded.covers(from, to) || s.hasAlready(next, channel)) {
			return false
		}
	}
	return true
}

// hasAlready reports whether an earlier claim of the same outage has a channel.
func (s *placer) hasAlready(next, channel int) bool {
	for i := next - 1; i >= 0 && s.claims[i].isOutage && s.claims[i].index == s.claims[next].index; i-- {
		s.meter.Spent++
		if s.chosen[i] == channel {
			return true
		}
	}
	return false
}

func (s *placer) placement() placement {
	p := emptyPlacement(s.Problem)
	for i, c := range s.claims {
		if c.isOutage {
			p.outages[c.index] = append(p.outages[c.index], s.chosen[i])
		} else {
			p.pins[c.index] = s.chosen[i]
		}
	}
	return p
}
