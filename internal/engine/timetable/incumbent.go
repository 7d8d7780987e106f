package timetable

import "math"

// plan is a set of streams, in order of start, that keeps every rule.
type plan struct {
	streams []Stream
	cost    int64
	// moves counts the streams that the hint lacks, if there is one.
	moves int
}

const (
	// moveShare is what a plan must gain to change every stream of a hint, as a share of the
	// objective. A smaller change must gain in proportion.
	moveShare = 0.01
	// knockOn is about how many streams change channel when one moves in time: on busy channels
	// it displaces another, and that one a third.
	knockOn = 4
)

// MoveCost returns what a plan with so many streams must gain, as a share of the objective, for
// some of them to be moved in time from where a hint has them.
func MoveCost(moves, streams int, keepsChannels bool) float64 {
	changed := min(float64(moves)/float64(max(streams, 1)), 1)
	if keepsChannels {
		changed = 1 - math.Pow(1-changed, knockOn)
	}
	return moveShare * changed
}

// takeHint makes a hint the best plan, if it serves every group that it must.
func (s *partSearch) takeHint(hint []Stream) {
	if len(hint) == 0 {
		return
	}
	_, s.hint, _ = s.score(hint)
	s.hinted = make(map[Stream]bool, len(s.hint))
	for _, stream := range s.hint {
		s.hinted[stream] = true
	}
	s.offer(s.hint)
}

// offer takes streams that keep every rule as the best plan, if they serve every group that
// they must and are better by enough.
func (s *partSearch) offer(streams []Stream) {
	cost, useful, complete := s.score(streams)
	if !complete {
		return
	}
	offered := plan{streams: useful, cost: cost}
	for _, stream := range useful {
		if s.hinted != nil && !s.hinted[stream] {
			offered.moves++
		}
	}
	gain := s.best.cost - offered.cost
	further := MoveCost(offered.moves, len(useful), s.keepsChannels) - MoveCost(s.best.moves, len(useful), s.keepsChannels)
	worthIt := float64(gain) > further*float64(s.best.cost)
	if !s.found || cost < s.cheapest {
		s.cheapest = cost
	}
	if !s.found || gain > 0 && (worthIt || cost <= s.bound) {
		s.best, s.found = offered, true
	}
}

// costPerStream is that of the best plan, or failing that of the bound.
func (s *partSearch) costPerStream() float64 {
	if s.found {
		return float64(s.best.cost) / float64(max(len(s.best.streams), 1))
	}
	return float64(s.bound) / float64(max(len(s.hint), 1))
}
