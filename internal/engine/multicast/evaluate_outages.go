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

// nameOutageChannels finds, for each outage, channels that carry no stream during it and
// that no other outage has at the time. It blames the outages for which there are proved
// to be none.
//
// For outages that overlap this is list colouring, which is NP-hard, so the search
// backtracks within a budget. What it cannot decide is left unnamed, and is not blamed.
// Lowest channels come first, which never backtracks on a plan from Solve.
func (e *Evaluation) nameOutageChannels(p *Problem, plan Plan, byStart []int32) {
	e.OutageChannels = make([][]int, len(p.Outages))
	if len(p.Outages) == 0 || !p.namesOutages() {
		return
	}
	overloaded := map[int]bool{}
	for _, v := range e.Violations {
		if v.Rule == RuleOutage {
			overloaded[v.Index] = true
		}
	}
	s := newOutageSearch(p, plan, byStart)
	for _, group := range overlapGroups(p.Outages) {
		if slices.ContainsFunc(group, func(i int) bool { return overloaded[i] }) {
			continue
		}
		for _, i := range s.settle(group, e.OutageChannels) {
			e.broke(RuleOutageChannels, i)
		}
	}
}

// overlapGroups returns the connected components of the outages, each in order of start.
func overlapGroups(outages []Outage) (groups [][]int) {
	order := indices(len(outages))
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(outages[a].From, outages[b].From) })
	end := int64(math.MinInt64)
	for _, i := range order {
		if outages[i].From >= end {
			groups = append(groups, nil)
		}
		groups[len(groups)-1], end = append(groups[len(groups)-1], i), max(end, outages[i].To)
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

type outageSearch struct {
	*Problem
	// onAir and holds are by channel. They end where no stream or outage can reach.
	onAir [][]airtime
	holds []hold
	// crowded marks the outages at whose start more channels are asked for than there are.
	crowded []bool
	work    int
}

func newOutageSearch(p *Problem, plan Plan, byStart []int32) *outageSearch {
	s := &outageSearch{Problem: p, onAir: make([][]airtime, 1), crowded: make([]bool, len(p.Outages))}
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

// silent reports whether a channel carries no stream during an outage.
func (s *outageSearch) silent(channel, outage int) bool {
	s.work++
	if channel >= len(s.onAir) {
		return true
	}
	streams, o := s.onAir[channel], s.Outages[outage]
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
	crowded := s.markCrowded(group)
	var picks []pick
	for _, i := range group {
		for range s.wanted(i) {
			picks = append(picks, pick{outage: i})
		}
	}
	for at, deepest := 0, -1; at < len(picks); {
		switch {
		case s.work > outageWork || at < 0 && crowded:
			// Not every way to share channels was tried, so this is no proof.
			return nil
		case at < 0:
			return group
		case s.advance(picks, at):
			at++
			continue
		case at > deepest && !crowded:
			deepest = at
			if rivals := s.underWay(group, s.Outages[picks[at].outage].From); s.tooFewSilent(rivals) {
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

// markCrowded fills in s.crowded for a group, and reports whether it marked any outage.
func (s *outageSearch) markCrowded(group []int) (marked bool) {
	byEnd, down := slices.Clone(group), 0
	slices.SortFunc(byEnd, func(a, b int) int { return cmp.Compare(s.Outages[a].To, s.Outages[b].To) })
	for _, i := range group {
		for ; s.Outages[byEnd[0]].To <= s.Outages[i].From; byEnd = byEnd[1:] {
			down -= s.wanted(byEnd[0])
		}
		down += s.wanted(i)
		s.crowded[i] = down > s.Channels
		marked = marked || s.crowded[i]
	}
	return marked
}

// advance moves a pick on to its next channel. If there is none, it clears the pick and
// reports false.
func (s *outageSearch) advance(picks []pick, at int) bool {
	p := &picks[at]
	last := *p
	if last.channel > 0 {
		s.holds[last.channel] = last.before
	} else if at > 0 && picks[at-1].outage == p.outage {
		last.channel = picks[at-1].channel
	}
	*p = pick{outage: p.outage}
	if last.shared {
		return false
	}
	p.channel = s.nextFree(p.outage, last.channel)
	if p.channel == 0 && s.crowded[p.outage] {
		p.channel, p.shared = s.firstBack(p.outage), true
	}
	if p.channel == 0 {
		p.shared = false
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

// firstBack returns the silent channel that other outages give back first, or 0.
func (s *outageSearch) firstBack(outage int) (best int) {
	for channel := 1; channel < len(s.holds); channel++ {
		s.work++
		h := s.holds[channel]
		borrowed := h.outage != outage && h.until > s.Outages[outage].From
		if borrowed && (best == 0 || h.until < s.holds[best].until) && s.silent(channel, outage) {
			best = channel
		}
	}
	return best
}
