package timetable

// plan is a set of streams, in order of start, that keeps every rule.
type plan struct {
	streams []Stream
	cost    int64
	// moves counts the streams that the hint lacks, if there is one.
	moves int64
}

// moveShare is what a change to a hint must gain for each stream that it moves, as a share of
// the mean cost of a stream. Keeping a whole hint thus costs at most this share of the objective.
const moveShare = 0.005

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
	worthIt := float64(gain) > s.moveCost()*float64(offered.moves-s.best.moves)
	if !s.found || gain > 0 && (worthIt || cost <= s.bound) {
		s.best, s.found = offered, true
	}
}

// moveCost returns what moving one stream of the hint must gain.
func (s *partSearch) moveCost() float64 {
	if s.hinted == nil {
		return 0
	}
	return moveShare * s.costPerStream()
}

// costPerStream is that of the best plan, or failing that of the bound.
func (s *partSearch) costPerStream() float64 {
	if s.found {
		return float64(s.best.cost) / float64(max(len(s.best.streams), 1))
	}
	return float64(s.bound) / float64(max(len(s.hint), 1))
}
