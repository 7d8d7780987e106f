package multicast

import (
	"cmp"
	"math"
	"slices"
	"sort"
)

// block is what a pin or an outage does to its channel: it bars every stream that starts
// before to and holds the channel beyond from.
//
// A stream holds its channel through the turnaround, but an outage may fall in that. So an
// outage's block begins a turnaround late, and from may be the later of the two.
type block struct{ from, to int64 }

func (p *Problem) streamBlock(title int, start int64) block {
	return block{from: start, to: start + p.hold(title)}
}

func (p *Problem) outageBlock(from, to int64) block { return block{from: from + p.Turnaround, to: to} }

// clashes reports whether two blocks, at most one of them an outage's, need different channels.
func (b block) clashes(other block) bool { return b.from < other.to && other.from < b.to }

// blocks ascend in both ends.
type blocks []block

// newBlocks sorts blocks in place, and drops those that bar no more than another does.
func newBlocks(list []block) blocks {
	slices.SortFunc(list, func(a, b block) int { return cmp.Or(cmp.Compare(a.from, b.from), cmp.Compare(b.to, a.to)) })
	kept := list[:0]
	for _, b := range list {
		if len(kept) == 0 || kept[len(kept)-1].to < b.to {
			kept = append(kept, b)
		}
	}
	return kept
}

// firstClash returns the first block that clashes with a stream's.
func (list blocks) firstClash(stream block) (clash block, found bool) {
	i := sort.Search(len(list), func(i int) bool { return list[i].to > stream.from })
	if i == len(list) || list[i].from >= stream.to {
		return block{}, false
	}
	return list[i], true
}

// vacancy says how many channels are left from one tick on, until the next vacancy. It is
// negative where the pins do not fit.
type vacancy struct {
	from     int64
	channels int
}

// ledger collects the changes to a count of channels.
type ledger []ledgerEntry

// ledgerEntry changes the channels that work, which never count as fewer than none, and
// those that are taken.
type ledgerEntry struct {
	at             int64
	working, taken int
}

// ledgerOf counts vacant channels as working.
func ledgerOf(steps []vacancy) (l ledger) {
	before := 0
	for _, v := range steps {
		l.gain(v.from, v.channels-before)
		before = v.channels
	}
	return l
}

// gain adds working channels from a tick on.
func (l *ledger) gain(at int64, channels int) {
	*l = append(*l, ledgerEntry{at: at, working: channels})
}

// lose puts channels out of work during a block.
func (l *ledger) lose(b block, channels int) {
	if b.from < b.to {
		l.gain(b.from, -channels)
		l.gain(b.to, channels)
	}
}

// take uses a channel during a block.
func (l *ledger) take(b block) {
	*l = append(*l, ledgerEntry{at: b.from, taken: 1}, ledgerEntry{at: b.to, taken: -1})
}

// sweep sorts the ledger, and visits each tick at which the counts change.
func (l ledger) sweep(visit func(at int64, working, taken int)) {
	slices.SortFunc(l, func(a, b ledgerEntry) int { return cmp.Compare(a.at, b.at) })
	working, taken := 0, 0
	for i, entry := range l {
		working, taken = working+entry.working, taken+entry.taken
		if i+1 == len(l) || l[i+1].at > entry.at {
			visit(entry.at, working, taken)
		}
	}
}

// vacancies covers all time.
func (l ledger) vacancies() []vacancy {
	steps := []vacancy{{from: math.MinInt64}}
	l.sweep(func(at int64, working, taken int) {
		left, last := max(working, 0)-taken, &steps[len(steps)-1]
		switch {
		case at == last.from:
			last.channels = left
		case left != last.channels:
			steps = append(steps, vacancy{from: at, channels: left})
		}
	})
	return steps
}

// outageLedger counts the working channels, with each outage begun so many ticks late.
func outageLedger(p *Problem, delay int64) ledger {
	l := make(ledger, 0, 1+2*(len(p.Outages)+len(p.Pinned)))
	l.gain(math.MinInt64, p.Channels)
	named := map[int][]Window{}
	for _, o := range p.Outages {
		if o.Channel == 0 {
			l.lose(block{from: o.From + delay, to: o.To}, min(o.Channels, p.Channels))
		} else {
			named[o.Channel] = append(named[o.Channel], Window{From: o.From + delay, To: o.To})
		}
	}
	for _, times := range named {
		for _, w := range union(times) {
			l.lose(block{from: w.From, to: w.To}, 1)
		}
	}
	return l
}

// vacancies counts the channels that the pins and outages leave, whichever they are. No plan
// holds more at any tick. The last vacancy has every channel.
func vacancies(p *Problem) []vacancy {
	l := outageLedger(p, p.Turnaround)
	for _, pin := range p.Pinned {
		l.take(p.streamBlock(pin.Title, pin.Start))
	}
	return l.vacancies()
}

// crowdedTimes returns the times at which outages ask for more channels than there are. No
// stream runs then, and only then may two outages have the same channel.
func crowdedTimes(p *Problem) timeSet {
	var crowded []Window
	since, working := int64(math.MinInt64), 0
	outageLedger(p, 0).sweep(func(at int64, now, _ int) {
		if working < 0 {
			crowded = append(crowded, Window{From: since, To: at})
		}
		since, working = at, now
	})
	return union(crowded)
}

// outagesNeedNames reports whether a count of channels cannot stand for the outages that name
// none. That is so if one of them overlaps another, or itself, by no more than a turnaround,
// because their blocks then miss each other. It is also so at crowded times, unless there is
// no turnaround and all channels are alike.
func outagesNeedNames(p *Problem) bool {
	var countedEnds, allEnds []int64
	for _, o := range p.Outages {
		allEnds = append(allEnds, o.To)
		if o.Channel == 0 {
			countedEnds = append(countedEnds, o.To)
		}
	}
	if len(countedEnds) == 0 || p.Turnaround == 0 && p.HighestNamedChannel() == 0 {
		return false
	}
	slices.Sort(countedEnds)
	slices.Sort(allEnds)
	for _, o := range p.Outages {
		ends := allEnds
		if o.Channel != 0 {
			ends = countedEnds
		}
		next, _ := slices.BinarySearch(ends, o.From+1)
		if next < len(ends) && ends[next] <= o.From+p.Turnaround {
			return true
		}
	}
	return len(crowdedTimes(p)) > 0
}

// monotoneFrom reports whether a plan for so many channels is sure to have its like on any more.
// Outages that share a channel at a crowded time need one each on a wider line-up, and where it
// matters which they get, there may be no way to choose.
func (p *Problem) monotoneFrom(channels int) bool {
	q := *p
	q.Channels = channels
	return !outagesNeedNames(&q) || len(crowdedTimes(&q)) == 0
}
