package timetable

import "slices"

// lookahead spots a partial plan that can no longer meet the deadlines. Prices alone
// let light queues wait to the last moment, and then they meet at one channel.
type lookahead struct {
	// channels is the most that any slot has, and shortest is the shortest duration.
	channels int
	shortest int64
	// tight lists the queues that have a deadline.
	tight []int32

	deadlines, returns []int64
}

func newLookahead(m *model) lookahead {
	l := lookahead{shortest: m.shortest}
	for _, s := range m.slots {
		l.channels = max(l.channels, int(s.channels))
	}
	for q, queue := range m.queues {
		if m.groups[queue.from].latest != Never {
			l.tight = append(l.tight, int32(q))
		}
	}
	return l
}

// doomed reports whether, after the current slot, some k queues must start before
// channels can come free for the kth time, even if every new stream is of the
// shortest duration. It takes O(queues × log queues).
func (b *beam) doomed(reaches, waiting []int32) bool {
	next := int(b.now) + 1
	if len(b.tight) == 0 || next == len(b.slots) {
		return false
	}
	deadlines := b.nextDeadlines(waiting)
	free, returns, reused := b.channels-len(reaches), b.returns[:0], 0
	b.Spent += 8 * int64(len(deadlines))
	if len(deadlines) <= free {
		return false
	}
	slices.Sort(deadlines)
	for _, deadline := range deadlines {
		start := int64(Never)
		if len(reaches) > 0 && int(reaches[0]) < len(b.slots) {
			start = b.slots[reaches[0]].start
		}
		switch {
		case free > 0:
			start, free = b.slots[next].start, free-1
		case reused < len(returns) && returns[reused] < start:
			start, reused = returns[reused], reused+1
		case start != Never:
			reaches = reaches[1:]
		}
		if start > deadline {
			return true
		}
		returns = append(returns, start+b.shortest)
		b.returns = returns
	}
	return false
}

// nextDeadlines returns, for the queues that need another stream, when it must start
// at the latest. Those with nobody waiting yet count only while they are few.
func (b *beam) nextDeadlines(waiting []int32) []int64 {
	b.deadlines = b.deadlines[:0]
	add := func(i int32) {
		if g := &b.groups[i]; g.latest < b.queues[g.queue].pin {
			b.deadlines = append(b.deadlines, g.latest)
		}
	}
	for _, i := range waiting {
		add(i)
	}
	if len(b.tight) <= 4*(len(waiting)+b.channels) {
		for _, q := range b.tight {
			for len(waiting) > 0 && waiting[0] < b.queues[q].from {
				waiting = waiting[1:]
			}
			if len(waiting) == 0 || waiting[0] >= b.queues[q].to {
				add(b.upcoming[q])
			}
		}
	}
	return b.deadlines
}
