package carousel

import (
	"context"
	"maps"
	"math"
	"math/bits"
	"slices"

	"github.com/schedd/schedd/internal/engine/arith"
	"github.com/schedd/schedd/internal/engine/pacing"
)

// tryHarmonic gives every item an interval from a chain in which each divides the
// next. Such items always fit together if their rates do, and each packet comes round
// at exactly its item's interval. So windows are kept for certain, at the price of
// rounding the intervals and interrupting the rarer items. With doubling intervals, it
// finds a plan whenever the densities add up to half the channels or less, no item's is
// above a half, and the runs allow. It takes O(items) per chain and O(runs log runs) to build.
//
// Rounding windows down to such a chain is the usual approach to pinwheel scheduling.
func (s *solve) tryHarmonic(ctx context.Context) error {
	// With many items, rounding to a chain is slow and loses more than a ring does.
	const closeEnough, manyItems = 1.02, 1 << 15
	if s.objective() <= closeEnough*s.bound || len(s.items) > manyItems && s.best != nil && s.best.algorithm == SquareRoot {
		return nil
	}
	var best frequencyTable
	bestMerit := s.objective()
	for _, intervals := range s.chains(ctx) {
		if r, fits := s.fitChain(ctx, intervals); fits && r.estimate() < bestMerit {
			best, bestMerit = r, r.estimate()
		}
	}
	if best.counts == nil {
		return nil
	}
	_, err := s.offer(ctx, Harmonic, packHarmonic(ctx, best))
	return err
}

// chain is ascending intervals, each a multiple of the one before. As a count set, its
// period is the last.
type chain []int64

func (ch chain) period() int64 { return ch[len(ch)-1] }

func (ch chain) nearest(m message, ideal float64) int64 {
	level, _ := slices.BinarySearch(ch, int64(min(math.Ceil(ideal), MaxSlots)))
	if level > 0 && (level == len(ch) || ch[level] > m.window ||
		ch[level-1] >= m.length && ideal*ideal < float64(ch[level-1])*float64(ch[level])) {
		level--
	}
	if ch[level] < m.length || ch[level] > m.window {
		return 0
	}
	return ch.period() / ch[level]
}

func (ch chain) next(m message, count int64) int64 {
	level, _ := slices.BinarySearch(ch, ch.period()/count)
	if level == 0 || ch[level-1] < m.length {
		return 0
	}
	return ch.period() / ch[level-1]
}

// extended goes on down by small factors, and up by doubling as far as longest.
func (ch chain) extended(longest int64) chain {
	for _, factor := range []int64{2, 3, 5, 7} {
		for ch[0]%factor == 0 {
			ch = slices.Insert(ch, 0, ch[0]/factor)
		}
	}
	for 2*ch.period() <= longest {
		ch = append(ch, 2*ch.period())
	}
	return ch
}

// chains returns doubling chains that start over an octave round the shortest ideal
// interval, and the chain that leaves the most room under the windows.
func (s *solve) chains(ctx context.Context) []chain {
	const itemsInAll, fewestStarts, mostStarts = 1 << 18, 2, 24 // each start fits every item
	starts := min(max(itemsInAll/len(s.items), fewestStarts), mostStarts)
	top := min(slices.Min(s.relaxed.intervals)*math.Sqrt2, float64(s.maxPeriod))
	for _, m := range s.items {
		top = min(top, float64(m.window))
	}
	var chains []chain
	if roomiest := roomiestChain(ctx, s.catalogue); roomiest != nil {
		chains = append(chains, roomiest.extended(s.maxPeriod))
	}
	for k := range starts {
		ch := chain{max(int64(top*math.Exp2(-float64(k)/float64(starts))), 1)}.extended(s.maxPeriod)
		if !slices.ContainsFunc(chains, func(other chain) bool { return slices.Equal(ch, other) }) {
			chains = append(chains, ch)
		}
	}
	return chains
}

// fitChain cuts a chain to the part that is worth its runs, and fits the items to it.
func (s *solve) fitChain(ctx context.Context, ch chain) (frequencyTable, bool) {
	// Sending every item at least once in this many slots costs next to nothing.
	const tolerance = 0.002
	var reach float64
	for _, m := range s.items {
		reach += (s.relaxed.price + m.cost + s.bound/float64(s.channels)) * float64(m.length) / (tolerance * s.bound)
	}
	reach = min(reach, slices.Max(s.relaxed.intervals)/math.Sqrt2, MaxSlots)
	end, _ := slices.BinarySearch(ch, int64(reach))
	end = min(end+1, len(ch))

	fit := func(part chain) (frequencyTable, bool) {
		return fitFrequencies(ctx, s.catalogue, part.period(), part, s.relaxed.price)
	}
	r, fits := fit(ch[:end])
	for !fits && end < len(ch) && ctx.Err() == nil {
		end++
		r, fits = fit(ch[:end])
	}
	for ch = ch[:end]; fits && r.transmissions() > max(float64(s.maxRuns/2), float64(len(s.items))); {
		withoutLongest, shorterFits := fit(ch[:len(ch)-1])
		r, fits = fit(ch[1:])
		if shorterFits && (!fits || withoutLongest.estimate() < r.estimate()) {
			ch, r, fits = ch[:len(ch)-1], withoutLongest, true
		} else {
			ch = ch[1:]
		}
	}
	if fits {
		r.fillSpareSlots(ctx, ch)
		if r.transmissions() > float64(s.maxRuns/2) {
			return fit(ch)
		}
	}
	return r, fits
}

// roomiestChain returns the chain with which the windows, rounded down to it, take
// the fewest slots, among those with small factors. It is nil if nothing has a window.
func roomiestChain(ctx context.Context, c *catalogue) chain {
	packetsByWindow := map[int64]float64{}
	for _, m := range c.items {
		if m.window < MaxSlots {
			packetsByWindow[m.window] += float64(m.length)
		}
	}
	if len(packetsByWindow) == 0 {
		return nil
	}
	windows := slices.Sorted(maps.Keys(packetsByWindow))
	packetsBefore := make([]float64, len(windows)+1)
	for k, window := range windows {
		packetsBefore[k+1] = packetsBefore[k] + packetsByWindow[window]
	}

	// A link is the best way on from an interval, for the windows that are no shorter.
	type link struct {
		load float64
		next int64
	}
	links := map[int64]link{}
	const linkWork = 64
	work := pacing.NewMeter(ctx, briefWork)
	var follow func(interval int64) float64
	follow = func(interval int64) float64 {
		if known, ok := links[interval]; ok {
			return known.load
		}
		from, _ := slices.BinarySearch(windows, interval)
		best := link{load: (packetsBefore[len(windows)] - packetsBefore[from]) / float64(interval)}
		if beyond, _ := slices.BinarySearch(windows, 2*interval); beyond < len(windows) {
			factors := []int64{2, 3, 5, 7, windows[beyond] / interval}
			if !work.Spend(linkWork) {
				factors = factors[:1]
			}
			for _, factor := range factors {
				if to, _ := slices.BinarySearch(windows, factor*interval); to < len(windows) {
					if load := (packetsBefore[to]-packetsBefore[from])/float64(interval) + follow(factor*interval); load < best.load {
						best = link{load: load, next: factor * interval}
					}
				}
			}
		}
		links[interval] = best
		return best.load
	}

	// A best chain could start higher unless one of its intervals were held down by a
	// window, so starts are taken from fractions of the windows.
	const mostStarts = 64
	first := windows[0]
	for k := 0; k < len(windows); k += 1 + len(windows)/mostStarts {
		doublings := int64(1) << bits.Len64(uint64(arith.CeilDiv(windows[k], windows[0])-1))
		for _, parts := range []int64{doublings, arith.CeilDiv(windows[k], windows[0])} {
			if start := windows[k] / parts; start > 0 && follow(start) < follow(first) {
				first = start
			}
		}
	}
	follow(first)
	var ch chain
	for interval := first; interval != 0; interval = links[interval].next {
		ch = append(ch, interval)
	}
	return ch
}

// span is the slots from start up to end.
type span struct{ start, end int64 }

// packHarmonic places the items of a frequency table on a chain, most frequent first, each in the
// earliest free slots of one channel. An item that fills that channel goes on in a new
// one, at other times. The plan is empty if it has too many runs or the context ends.
func packHarmonic(ctx context.Context, r frequencyTable) Plan {
	var (
		bursts   []burst
		free     []span
		interval = int64(1)
		channels int
	)
	work := pacing.NewMeter(ctx, int64(r.maxRuns+len(r.items)))
	for _, i := range rankBy(len(r.items), func(i int) float64 { return -float64(r.counts[i]) }) {
		own := r.period / r.counts[i]
		free, interval = repeatSpans(free, interval, own), own
		var taken []span
		missing := r.items[i].length
		taken, free, missing = takeSpans(free, missing)
		if missing > 0 {
			more, _, _ := takeSpans(otherSpans(taken, interval), missing)
			taken, free = append(taken, more...), otherSpans(more, interval)
			channels++
		}
		if channels > r.channels || !work.Spend(int64(len(taken))*r.counts[i]) {
			return Plan{}
		}
		for _, s := range repeatSpans(taken, interval, r.period) {
			bursts = append(bursts, burst{item: i, start: s.start, slots: s.end - s.start})
		}
	}
	return layOut(ctx, r.catalogue, r.period, bursts)
}

// repeatSpans repeats spans at an interval until a multiple of it.
func repeatSpans(spans []span, interval, until int64) []span {
	once := len(spans)
	for shift := interval; shift < until && once > 0; shift += interval {
		for _, s := range spans[:once] {
			spans = append(spans, span{s.start + shift, s.end + shift})
		}
	}
	return spans
}

// takeSpans takes so many slots from the front of spans, and says how many were missing.
func takeSpans(spans []span, slots int64) (taken, rest []span, missing int64) {
	for len(spans) > 0 && slots > 0 {
		first := &spans[0]
		part := min(slots, first.end-first.start)
		taken, slots = append(taken, span{first.start, first.start + part}), slots-part
		first.start += part
		if first.start == first.end {
			spans = spans[1:]
		}
	}
	return taken, spans, slots
}

// otherSpans returns the slots before end that ascending spans leave out.
func otherSpans(spans []span, end int64) []span {
	var others []span
	var at int64
	for _, s := range append(slices.Clip(spans), span{end, end}) {
		if s.start > at {
			others = append(others, span{at, s.start})
		}
		at = s.end
	}
	return others
}
