package live

import (
	"slices"
	"sort"
)

// colour gives channels to streams and puts them on the board. It returns those that found none.
//
// It is the greedy colouring of an interval graph, from left to right, which needs no more channels
// than are ever in use at once unless outages, pins or titles tell channels apart. So that few
// records change, every stream that fits on the channel that it names is put there first, and
// gives way only to an earlier one that finds no other.
func (b *board) colour(streams []*Stream) (left []*Stream) {
	var open []*Stream
	for _, s := range streams {
		if _, allowed := slices.BinarySearch(b.channelsFor(s), s.Channel); allowed && b.isFree(s.Channel, s) {
			b.put(s)
		} else {
			open = append(open, s)
		}
	}
	slices.SortFunc(open, inOrder)
	for len(open) > 0 {
		s := new(*open[0])
		open = open[1:]
		s.Channel = b.freeChannel(s)
		if s.Channel == 0 {
			s.Channel = b.yieldingChannel(s)
		}
		if s.Channel == 0 {
			left = append(left, s)
			continue
		}
		for _, later := range b.displace(s) {
			i := sort.Search(len(open), func(i int) bool { return open[i].Start > later.Start })
			open = slices.Insert(open, i, later)
		}
	}
	return left
}

// freeChannel returns the channel that fits a stream most tightly, or 0 if none is free.
func (b *board) freeChannel(s *Stream) int {
	best, bestNext := 0, Never+1
	for _, channel := range b.channelsFor(s) {
		if !b.isFree(channel, s) {
			continue
		}
		next := Never
		if other := nextFrom(b.lanes[channel].streams, s.Start); other != nil {
			next = other.Start
		}
		for _, o := range b.lanes[channel].outages {
			if o.From >= s.End {
				next = min(next, o.From)
			}
		}
		if next < bestNext {
			best, bestNext = channel, next
		}
	}
	return best
}

// yieldingChannel returns a channel on which only later streams that may change channel are in a
// stream's way, and as few as can be, or 0.
func (b *board) yieldingChannel(s *Stream) int {
	stays := func(other *Stream) bool { return other.Start <= s.Start || !other.unfixed() || b.bound(other) }
	best, fewest := 0, 0
	for _, channel := range b.channelsFor(s) {
		others, up := b.inTheWay(channel, s.Start, s.End)
		if up && !slices.ContainsFunc(others, stays) && (best == 0 || len(others) < fewest) {
			best, fewest = channel, len(others)
		}
	}
	return best
}

func anyPinned(streams []*Stream) bool {
	return slices.ContainsFunc(streams, func(s *Stream) bool { return s.Pinned })
}

// keepChannels gives the plan in the journal other channels, if it can, so that the streams which
// keep their times keep their channels too. Then fewer records change.
func (b *board) keepChannels() {
	removed, added := b.netEdits()
	before := make(map[showing]int, len(removed))
	for _, s := range removed {
		before[s.showing()] = s.Channel
	}
	mark := len(b.journal)
	copies := make([]*Stream, len(added))
	for i, s := range added {
		b.take(s)
		copies[i] = new(*s)
		if !b.bound(s) {
			copies[i].Channel = before[s.showing()]
		}
	}
	if len(b.colour(copies)) > 0 {
		b.rollBack(mark)
	}
}
