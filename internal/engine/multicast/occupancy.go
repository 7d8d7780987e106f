package multicast

import (
	"context"
	"sort"

	"github.com/schedd/schedd/internal/engine"
	"github.com/schedd/schedd/internal/engine/arith"
)

// lineup tracks every class of a layout while new streams are placed in order of start.
type lineup struct {
	*demand
	layout  *layout
	classes []occupancy
	// excess counts the vacancies passed and the ends moved, less an allowance for each stream.
	excess *int64
}

func newLineup(d *demand, l *layout) lineup {
	classes, excess := make([]occupancy, len(l.classes)), new(int64)
	for i, c := range l.classes {
		classes[i] = occupancy{class: c, grid: d.Grid, excess: excess}
	}
	return lineup{demand: d, layout: l, classes: classes, excess: excess}
}

// overdue reports whether to give up, because the context has ended and placing streams
// has taken far more than linear time. That needs hundreds of classes, or thousands of vacancies
// within one duration, or of streams that end out of order; all else runs to its end.
func (l *lineup) overdue(ctx context.Context) bool {
	const mostExcess = 1 << 22
	return *l.excess > mostExcess && ctx.Err() != nil
}

// firstFit returns the first start, from a tick on, at which a title keeps every rule in some
// class. Of several it takes the last, as classes of their own come last and are soon gone. It
// returns the limit if there is no start before that.
func (l *lineup) firstFit(title int, from, limit int64) (start int64, class int) {
	start = limit
	for c := len(l.classes) - 1; c >= 0 && start > from; c-- {
		*l.excess++
		if !l.layout.allows(title, c) {
			continue
		}
		fit := l.firstFitIn(c, title, from, start)
		if fit < start {
			start, class = fit, c
		}
	}
	return start, class
}

// firstFitIn is firstFit for one class, which need not be allowed.
func (l *lineup) firstFitIn(class, title int, from, limit int64) int64 {
	o, hold := &l.classes[class], l.hold(title)
	for from < limit {
		from = o.firstFit(from, hold, limit)
		next := l.windowsOf[title].next(from)
		if next == from && from < limit && len(o.closures) > 0 {
			if closure, closed := o.closures.firstClash(block{from: from, to: from + hold}); closed {
				next = closure.to
			}
		}
		if next == from {
			break
		}
		from = next
	}
	return min(from, limit)
}

// firstVacant returns the first tick, from another on, at which any class has a channel for a
// title's length, whatever its rights.
func (l *lineup) firstVacant(title int, from int64) int64 {
	first := int64(engine.NoLimit)
	for c := 0; c < len(l.classes) && first > from; c++ {
		*l.excess++
		first = min(first, l.classes[c].firstFit(from, l.hold(title), first))
	}
	return first
}

func (l *lineup) place(title, class int, start int64) { l.classes[class].place(start, l.hold(title)) }

// occupancy tracks the channels of one class.
type occupancy struct {
	class
	grid int64
	// ends[over:] are the ends of the streams that may still run, ascending.
	ends []int64
	over int
	// excess is the lineup's.
	excess *int64
}

// firstFit returns the first grid tick, from start on, at which a channel is free
// for the whole duration. It gives up, with some tick from limit on, if there is
// none before that. start must not precede a stream already placed.
func (o *occupancy) firstFit(start, duration, limit int64) int64 {
	start = arith.NextMultiple(start, o.grid)
	step := 0
	if len(o.vacancies) > 1 {
		step = sort.Search(len(o.vacancies), func(i int) bool { return o.vacancies[i].from > start }) - 1
	}
	for ; step < len(o.vacancies) && start < limit && o.vacancies[step].from < start+duration; step++ {
		*o.excess++
		v, clears := o.vacancies[step], int64(engine.NoLimit)
		if v.channels > len(o.ends)-o.over {
			continue
		}
		if v.channels > 0 {
			clears = o.ends[len(o.ends)-v.channels]
		}
		if step+1 < len(o.vacancies) {
			clears = min(clears, o.vacancies[step+1].from)
		}
		if clears == engine.NoLimit {
			return engine.NoLimit
		}
		// The step is full until it clears, so no stream may start before then and reach it.
		if clears > max(start, v.from) {
			start = arith.NextMultiple(clears, o.grid)
		}
	}
	return start
}

// place records a stream at a start that firstFit returned.
func (o *occupancy) place(start, duration int64) {
	const allowance = 64
	for o.over < len(o.ends) && o.ends[o.over] <= start {
		o.over++
	}
	if o.over > len(o.ends)/2 {
		o.ends, o.over = append(o.ends[:0], o.ends[o.over:]...), 0
	}
	end, i := start+duration, len(o.ends)
	o.ends = append(o.ends, end)
	for ; i > o.over && o.ends[i-1] > end; i-- {
		o.ends[i] = o.ends[i-1]
	}
	o.ends[i] = end
	*o.excess += int64(len(o.ends)-i) - allowance
}
