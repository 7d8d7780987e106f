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

// offer takes what is worth taking from streams that keep every rule: all of them, or those
// stretches in which they beat the best plan. It ignores streams that fail a group.
func (s *partSearch) offer(streams []Stream) {
	offered, complete := s.evaluate(streams)
	switch {
	case !complete:
	case !s.found:
		s.best, s.found, s.cheapest = offered, true, offered.cost
	default:
		child, _ := s.evaluate(s.crossOver(s.best.streams, offered.streams))
		s.Spent += crossoverWork * int64(len(streams))
		s.adoptIfWorthIt(offered)
		if int64(len(child.streams)) <= s.MaxStreams {
			s.adoptIfWorthIt(child)
		}
	}
}

// evaluate makes a plan of those streams that serve somebody. It reports whether every group is
// served that must be.
func (s *partSearch) evaluate(streams []Stream) (p plan, complete bool) {
	p.cost, p.streams, complete = s.score(streams)
	for _, stream := range p.streams {
		if s.hinted != nil && !s.hinted[stream] {
			p.moves++
		}
	}
	return p, complete
}

// adoptIfWorthIt makes a plan the best if it is optimal, or gains enough for what it moves.
func (s *partSearch) adoptIfWorthIt(p plan) {
	s.cheapest = min(s.cheapest, p.cost)
	gain := s.best.cost - p.cost
	further := MoveCost(p.moves, len(p.streams), s.keepsChannels) - MoveCost(s.best.moves, len(p.streams), s.keepsChannels)
	if gain > 0 && (float64(gain) > further*float64(s.best.cost) || p.cost <= s.bound) {
		s.best = p
	}
}

// costPerStream is that of the best plan, or failing that of the bound.
func (s *partSearch) costPerStream() float64 {
	if s.found {
		return float64(s.best.cost) / float64(max(len(s.best.streams), 1))
	}
	return float64(s.bound) / float64(max(len(s.hint), 1))
}
