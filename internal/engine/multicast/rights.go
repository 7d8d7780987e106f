package multicast

import (
	"cmp"
	"slices"
	"sort"

	"github.com/schedd/schedd/internal/engine"
	"github.com/schedd/schedd/internal/engine/arith"
	"github.com/schedd/schedd/internal/engine/timetable"
)

// startWindows hold the ticks at which a title may start, as timetable.Queue.Windows does:
// nil allows any, and each span begins on the grid or at Whenever.
type startWindows []timetable.Span

// newStartWindows turns the times in which a title may run into those at which it may start.
func newStartWindows(r Rights, duration, grid int64) startWindows {
	if r.Channels != nil && len(r.Channels) == 0 {
		return startWindows{}
	}
	if r.Windows == nil {
		return nil
	}
	spans := make(startWindows, 0, len(r.Windows))
	for _, w := range r.Windows {
		span := timetable.Span{From: w.From, To: w.To}
		if w.From != Whenever {
			span.From = arith.NextMultiple(w.From, grid)
		}
		if w.To != engine.NoLimit {
			span.To = lastMultiple(w.To-duration, grid)
		}
		if span.From <= span.To {
			spans = append(spans, span)
		}
	}
	slices.SortFunc(spans, func(a, b timetable.Span) int { return cmp.Compare(a.From, b.From) })
	merged := spans[:min(len(spans), 1)]
	for _, span := range spans[len(merged):] {
		last := &merged[len(merged)-1]
		if last.To == engine.NoLimit || span.From <= last.To+grid {
			last.To = max(last.To, span.To)
		} else {
			merged = append(merged, span)
		}
	}
	if len(merged) == 1 && merged[0] == (timetable.Span{From: Whenever, To: engine.NoLimit}) {
		return nil
	}
	return merged
}

// next returns the first start from a tick of the grid on, or engine.NoLimit.
func (w startWindows) next(tick int64) int64 {
	if w == nil {
		return tick
	}
	i := sort.Search(len(w), func(i int) bool { return w[i].To >= tick })
	if i == len(w) {
		return engine.NoLimit
	}
	return max(tick, w[i].From)
}

// last returns the last start, or engine.NoLimit if starts never end or never begin.
func (w startWindows) last() int64 {
	if len(w) == 0 {
		return engine.NoLimit
	}
	return w[len(w)-1].To
}

// lastMultiple rounds a tick down to a multiple of a step.
func lastMultiple(tick, step int64) int64 { return arith.NextMultiple(tick+1, step) - step }

// channelKinds sorts channels into kinds that may carry the same titles, by partition
// refinement. It gives the kinds by channel, up to the highest that a title lists. Kind 0
// is that of the channels which none lists.
type channelKinds []int

func newChannelKinds(rights []Rights) channelKinds {
	var kinds channelKinds
	count, split := 1, map[int]int{}
	for _, r := range rights {
		clear(split)
		for _, channel := range r.Channels {
			for len(kinds) <= channel {
				kinds = append(kinds, 0)
			}
			if split[kinds[channel]] == 0 {
				split[kinds[channel]] = count
				count++
			}
			kinds[channel] = split[kinds[channel]]
		}
	}
	return kinds
}

func (k channelKinds) of(channel int) int {
	if channel < len(k) {
		return k[channel]
	}
	return 0
}

// HighestNamedChannel returns the highest channel that a pin, an outage or a title's rights
// name, or 0. The problem makes no sense on fewer channels.
func (p *Problem) HighestNamedChannel() (highest int) {
	for _, pin := range p.Pinned {
		highest = max(highest, pin.Channel)
	}
	for _, o := range p.Outages {
		highest = max(highest, o.Channel)
	}
	for _, r := range p.Rights {
		if len(r.Channels) > 0 {
			highest = max(highest, r.Channels[len(r.Channels)-1])
		}
	}
	return highest
}

// hold returns how long a stream of a title keeps others off its channel.
func (p *Problem) hold(title int) int64 { return p.Durations[title] + p.Turnaround }
