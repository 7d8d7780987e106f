package timetable

import (
	"slices"

	"github.com/schedd/schedd/internal/engine"
)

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
	for classes := range slices.Chunk(m.capacity, int(m.classes)) {
		total := 0
		for _, channels := range classes {
			total += int(channels)
		}
		l.channels = max(l.channels, total)
	}
	for q, queue := range m.queues {
		if m.groups[queue.from].deadline != engine.NoLimit {
			l.tight = append(l.tight, int32(q))
		}
	}
	return l
}

// doomed reports whether, after the current step, some k queues must start before
// channels can come free for the kth time, even if every new stream is of the
// shortest duration. It takes O(queues × log queues).
func (b *beam) doomed(releases, waiting []int32) bool {
	next := int(b.now)
	if b.class == b.classes-1 {
		next++
	}
	if len(b.tight) == 0 || next == len(b.slots) {
		return false
	}
	deadlines := b.nextDeadlines(waiting)
	free, returns, reused := b.channels-len(releases), b.returns[:0], 0
	b.Spent += sortWork * int64(len(deadlines))
	if len(deadlines) <= free {
		return false
	}
	slices.Sort(deadlines)
	for _, deadline := range deadlines {
		start := int64(engine.NoLimit)
		if len(releases) > 0 && int(releases[0]>>b.classBits) < len(b.slots) {
			start = b.slots[releases[0]>>b.classBits].start
		}
		switch {
		case free > 0:
			start, free = b.starts[next], free-1
		case reused < len(returns) && returns[reused] < start:
			start, reused = returns[reused], reused+1
		case start != engine.NoLimit:
			releases = releases[1:]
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
	const fewPerWaiting = 4
	b.deadlines = b.deadlines[:0]
	add := func(i int32) {
		if g := &b.groups[i]; g.deadline < b.queues[g.queue].pin {
			b.deadlines = append(b.deadlines, g.deadline)
		}
	}
	for _, i := range waiting {
		add(i)
	}
	if len(b.tight) <= fewPerWaiting*(len(waiting)+b.channels) {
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
