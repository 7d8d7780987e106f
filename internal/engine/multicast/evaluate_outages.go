package multicast

import (
	"cmp"
	"math"
	"slices"
	"sort"
)

// outageWork is how often an evaluation may look at a channel for the outages: some
// tenths of a second, and enough for the most outages on a few hundred channels.
const outageWork = 30_000_000

// checkOutages checks that named channels are silent while they are down, that the working
// channels are enough at each instant, and that whole channels stay free for the other outages.
func (e *Evaluation) checkOutages(p *Problem, plan Plan, byStart []int32) {
	e.OutageChannels = make([][]int, len(p.Outages))
	if len(p.Outages) == 0 {
		return
	}
	var counted []int
	down := map[int]timeSet{}
	for i, o := range p.Outages {
		if o.Channel == 0 {
			counted = append(counted, i)
			continue
		}
		e.OutageChannels[i] = []int{o.Channel}
		down[o.Channel] = append(down[o.Channel], Window{From: o.From, To: o.To})
	}
	for channel, times := range down {
		down[channel] = union(times)
	}
	for i, s := range plan {
		if down[s.Channel].meets(s.Start, s.Start+p.Durations[s.Title]) {
			e.broke(RuleChannelDown, i)
		}
	}
	if len(counted) == 0 {
		return
	}
	overloaded, full, crowded := sweepOutages(p, plan, down)
	e.full = full
	for _, i := range counted {
		if overloaded.meets(p.Outages[i].From, p.Outages[i].To) {
			e.broke(RuleOutage, i)
		}
	}
	if !p.namesOutages() {
		return
	}
	s := newOutageSearch(p, plan, byStart, down, crowded)
	for _, group := range overlapGroups(p.Outages, counted) {
		if slices.ContainsFunc(group, func(i int) bool { return overloaded.meets(p.Outages[i].From, p.Outages[i].To) }) {
			continue
		}
		for _, i := range s.settle(group, e.OutageChannels) {
			e.broke(RuleOutageChannels, i)
		}
	}
}

// sweepOutages returns the times at which more streams run than channels work, those at which no
// fewer do, and those at which the outages ask for more channels than there are. down holds the
// named outages.
func sweepOutages(p *Problem, plan Plan, down map[int]timeSet) (overloaded, full, crowded timeSet) {
	type change struct {
		at            int64
		running, lost int
	}
	changes := make([]change, 0, 2*(len(plan)+len(p.Outages)))
	for _, s := range plan {
		changes = append(changes, change{at: s.Start, running: 1}, change{at: s.Start + p.Durations[s.Title], running: -1})
	}
	for _, o := range p.Outages {
		if o.Channel == 0 {
			lost := min(o.Channels, p.Channels)
			changes = append(changes, change{at: o.From, lost: lost}, change{at: o.To, lost: -lost})
		}
	}
	for _, times := range down {
		for _, w := range times {
			changes = append(changes, change{at: w.From, lost: 1}, change{at: w.To, lost: -1})
		}
	}
	slices.SortFunc(changes, func(a, b change) int { return cmp.Compare(a.at, b.at) })

	running, lost := 0, 0
	for i, c := range changes[:len(changes)-1] {
		running, lost = running+c.running, lost+c.lost
		steady := Window{From: c.at, To: changes[i+1].at}
		if running > max(p.Channels-lost, 0) {
			overloaded = append(overloaded, steady)
		}
		if running+lost >= p.Channels {
			full = append(full, steady)
		}
		if lost > p.Channels {
			crowded = append(crowded, steady)
		}
	}
	return union(overloaded), union(full), union(crowded)
}

// overlapGroups returns the connected components of some outages, each in order of start.
func overlapGroups(outages []Outage, chosen []int) (groups [][]int) {
	order := slices.Clone(chosen)
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(outages[a].From, outages[b].From) })
	end := int64(math.MinInt64)
	for _, i := range order {
		if outages[i].From >= end {
			groups = append(groups, nil)
		}
		groups[len(groups)-1] = append(groups[len(groups)-1], i)
		end = max(end, outages[i].To)
	}
	return groups
}

// airtime is a stream's start, and the last end of it and those before it on its channel.
type airtime struct{ start, end int64 }

// hold says which outage took a channel last, and when the channel comes back.
type hold struct {
	outage int
	until  int64
}

// pick is the choice of one of an outage's channels.
type pick struct {
	outage, channel int
	// shared says that another outage has the channel too. before undoes the pick.
	shared bool
	before hold
}

// outageSearch finds, for each outage that only gives a count, channels that carry no stream
// during it. Two outages may have the same channel only while the time is crowded.
//
// For outages that overlap this is list colouring, which is NP-hard, so the search
// backtracks within a budget. What it cannot decide is left unnamed, and is not blamed.
// Lowest channels come first, as they do in assignChannels.
type outageSearch struct {
	*Problem
	// onAir and holds are by channel. They end where no stream or outage can reach.
	onAir [][]airtime
	holds []hold
	// down holds the named outages by channel, and crowded is as sweepOutages returns it.
	down    map[int]timeSet
	crowded timeSet
	work    int
}

func newOutageSearch(p *Problem, plan Plan, byStart []int32, down map[int]timeSet, crowded timeSet) *outageSearch {
	s := &outageSearch{Problem: p, onAir: make([][]airtime, 1), down: down, crowded: crowded}
	for _, i := range byStart {
		stream := plan[i]
		if stream.Channel < 1 || stream.Channel > p.Channels {
			continue
		}
		for len(s.onAir) <= stream.Channel {
			s.onAir = append(s.onAir, nil)
		}
		earlier, end := s.onAir[stream.Channel], stream.Start+p.Durations[stream.Title]
		if len(earlier) > 0 {
			end = max(end, earlier[len(earlier)-1].end)
		}
		s.onAir[stream.Channel] = append(earlier, airtime{start: stream.Start, end: end})
	}
	s.holds = slices.Repeat([]hold{{outage: -1, until: math.MinInt64}}, 1+min(p.Channels, len(s.onAir)+p.channelsDown()))
	return s
}

func (s *outageSearch) wanted(outage int) int { return min(s.Outages[outage].Channels, s.Channels) }

// silent reports whether an outage could have a channel: it carries no stream meanwhile, and
// is down by name only while the time is crowded.
func (s *outageSearch) silent(channel, outage int) bool {
	s.work++
	o := s.Outages[outage]
	for _, named := range s.down[channel].after(o.From) {
		if named.From >= o.To {
			break
		}
		if !s.crowded.covers(max(named.From, o.From), min(named.To, o.To)) {
			return false
		}
	}
	if channel >= len(s.onAir) {
		return true
	}
	streams := s.onAir[channel]
	next := sort.Search(len(streams), func(i int) bool { return streams[i].end > o.From })
	return next == len(streams) || streams[next].start >= o.To
}

// settle names the channels of a group's outages, or returns those to blame, or neither.
func (s *outageSearch) settle(group []int, named [][]int) (blamed []int) {
	for _, i := range group {
		if s.tooFewSilent([]int{i}) {
			blamed = append(blamed, i)
		}
	}
	if len(blamed) > 0 {
		return blamed
	}
	crowded := slices.ContainsFunc(group, func(i int) bool { return s.crowded.meets(s.Outages[i].From, s.Outages[i].To) })
	var picks []pick
	for _, i := range group {
		for range s.wanted(i) {
			picks = append(picks, pick{outage: i})
		}
	}
	for at, deepest := 0, -1; at < len(picks); {
		switch {
		case s.work > outageWork:
			return nil
		case at < 0:
			return group
		case s.advance(picks, at):
			at++
			continue
		case at > deepest && !crowded:
			deepest = at
			rivals := s.underWay(group, s.Outages[picks[at].outage].From)
			if s.tooFewSilent(rivals) {
				return rivals
			}
		}
		at--
	}
	for _, p := range picks {
		named[p.outage] = append(named[p.outage], p.channel)
	}
	for _, i := range group {
		slices.Sort(named[i])
	}
	return nil
}

// tooFewSilent reports whether outages that all overlap are proved to want more channels
// than are silent during any of them, which is Hall's condition.
func (s *outageSearch) tooFewSilent(outages []int) bool {
	missing := 0
	for _, i := range outages {
		missing += s.wanted(i)
	}
	for channel := 1; channel < len(s.holds) && missing > 0; channel++ {
		if s.work > outageWork {
			return false
		}
		if slices.ContainsFunc(outages, func(i int) bool { return s.silent(channel, i) }) {
			missing--
		}
	}
	return missing > 0
}

func (s *outageSearch) underWay(group []int, at int64) []int {
	s.work += len(group)
	return slices.DeleteFunc(slices.Clone(group), func(i int) bool { return at < s.Outages[i].From || s.Outages[i].To <= at })
}

// advance moves a pick on to its next channel: first those that are free, by number, and then
// those that it may share. If there is none, it clears the pick and reports false.
func (s *outageSearch) advance(picks []pick, at int) bool {
	p := &picks[at]
	last := *p
	switch {
	case last.channel > 0:
		s.holds[last.channel] = last.before
	case at > 0 && picks[at-1].outage == p.outage:
		last = picks[at-1]
	}
	*p = pick{outage: p.outage}
	if !last.shared {
		p.channel = s.nextFree(p.outage, last.channel)
	}
	if p.channel == 0 {
		p.channel = s.nextShared(p.outage, last)
		p.shared = p.channel > 0
	}
	if p.channel == 0 {
		return false
	}
	p.before = s.holds[p.channel]
	s.holds[p.channel] = hold{outage: p.outage, until: max(p.before.until, s.Outages[p.outage].To)}
	return true
}

// nextFree returns the first channel after another that an outage can have to itself, or 0.
func (s *outageSearch) nextFree(outage, after int) int {
	for channel := after + 1; channel < len(s.holds); channel++ {
		s.work++
		if s.holds[channel].until <= s.Outages[outage].From && s.silent(channel, outage) {
			return channel
		}
	}
	return 0
}

// nextShared returns the next channel after a pick that an outage may share with others, or 0.
// Such channels are in the order in which the others give them back.
func (s *outageSearch) nextShared(outage int, last pick) (best int) {
	o := s.Outages[outage]
	if !s.crowded.meets(o.From, o.From+1) {
		return 0
	}
	for channel := 1; channel < len(s.holds); channel++ {
		s.work++
		h := s.holds[channel]
		borrowed := h.outage != outage && h.until > o.From
		tried := last.shared && cmp.Or(cmp.Compare(h.until, last.before.until), cmp.Compare(channel, last.channel)) <= 0
		sooner := best == 0 || h.until < s.holds[best].until
		if borrowed && !tried && sooner && s.crowded.covers(o.From, min(h.until, o.To)) && s.silent(channel, outage) {
			best = channel
		}
	}
	return best
}
