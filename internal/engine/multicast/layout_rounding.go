package multicast

import (
	"cmp"
	"context"
	"slices"
	"sort"
)

// pooledLayout is a relaxation with one class for each kind of channel. A pin or an outage that
// names a channel only lowers the count of its kind, and the loose ones are left out.
func pooledLayout(d *demand) *layout {
	if !d.hasTitleChannels() {
		return countLayout(d)
	}
	b, kinds := layoutBuilder{demand: d}, newChannelKinds(d.Rights)
	byChannel, classOf := b.blocksByChannel(), map[int]int{}
	ledgerFor := func(kind int) *ledger {
		if _, exists := classOf[kind]; !exists {
			classOf[kind] = b.addClass(kind)
		}
		return &b.ledgers[classOf[kind]]
	}
	for channel := 1; channel < len(byChannel); channel++ {
		var taken []Window
		for _, blocked := range byChannel[channel] {
			taken = append(taken, Window{From: blocked.from, To: blocked.to})
		}
		l := ledgerFor(kinds.of(channel))
		l.gain(Whenever, 1)
		for _, w := range union(taken) {
			l.lose(block{from: w.From, to: w.To}, 1)
		}
	}
	if others := d.Channels - (len(byChannel) - 1); others > 0 {
		ledgerFor(0).gain(Whenever, others)
	}
	for i := range b.classes {
		b.classes[i].vacancies = b.ledgers[i].vacancies()
	}
	b.allowTitles(kinds)
	return &b.layout
}

// round makes a relaxation's plan into a hint that is fitted to the layout. Each class of a single
// channel in turn takes the streams that fill it best, since only those pack the gaps between its
// pins. The others go wherever they still fit, or are dropped.
func (l *layout) round(ctx context.Context, d *demand, relaxed Plan) *hint {
	var packed Plan
	rest := slices.DeleteFunc(d.tidy(relaxed), func(s Stream) bool { return d.isPinned(s.Title, s.Start) })
	slices.SortStableFunc(rest, func(a, b Stream) int { return cmp.Compare(a.Start+d.hold(a.Title), b.Start+d.hold(b.Title)) })
	empty := newLineup(d, l)
	for class, c := range l.classes {
		if ctx.Err() != nil || slices.ContainsFunc(c.vacancies, func(v vacancy) bool { return v.channels > 1 }) {
			continue
		}
		chosen := fullestChain(d, rest, func(s Stream) bool {
			return l.allows(s.Title, class) && empty.firstFitIn(class, s.Title, s.Start, s.Start+1) == s.Start
		})
		for _, i := range chosen {
			packed = append(packed, Stream{Title: rest[i].Title, Start: rest[i].Start, Channel: class})
			rest = slices.Delete(rest, i, i+1)
		}
	}
	for i := range rest {
		rest[i].Channel = 0
	}
	slices.SortFunc(rest, compareStreams)

	h := &hint{streams: rest}
	h.keepWhatFits(ctx, d, l.without(d, packed))
	h.kept = append(h.kept, packed...)
	slices.SortFunc(h.kept, compareStreams)
	h.repair(ctx, d, l)
	return h
}

// fullestChain is weighted interval scheduling. Of the streams that are eligible, it returns the
// indices, descending, of those that one channel can show for the longest time. The streams are in
// order of their ends.
func fullestChain(d *demand, streams Plan, eligible func(Stream) bool) (chosen []int) {
	endedBy := func(tick int64) int {
		return sort.Search(len(streams), func(i int) bool { return streams[i].Start+d.hold(streams[i].Title) > tick })
	}
	// filled[n] is the longest time for the first n streams.
	filled := make([]int64, len(streams)+1)
	for i, s := range streams {
		filled[i+1] = filled[i]
		if eligible(s) {
			filled[i+1] = max(filled[i], filled[endedBy(s.Start)]+d.hold(s.Title))
		}
	}
	for n := len(streams); n > 0; {
		if filled[n] == filled[n-1] {
			n--
			continue
		}
		chosen = append(chosen, n-1)
		n = endedBy(streams[n-1].Start)
	}
	return chosen
}
