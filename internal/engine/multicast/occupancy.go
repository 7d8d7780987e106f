package multicast

import (
	"cmp"
	"context"
	"math"
	"slices"
	"sort"

	"github.com/schedd/schedd/internal/engine/arith"
)

// vacancy says how many channels the pins and outages leave from one tick on,
// until the next vacancy. It is negative where the pins do not fit.
type vacancy struct {
	from     int64
	channels int
}

// vacancies covers all time. The last one has every channel.
func vacancies(p *Problem) []vacancy {
	type change struct {
		at           int64
		pinned, lost int
	}
	changes := make([]change, 0, 2*(len(p.Pinned)+len(p.Outages)))
	for _, pin := range p.Pinned {
		changes = append(changes, change{at: pin.Start, pinned: 1}, change{at: pin.Start + p.Durations[pin.Title], pinned: -1})
	}
	for _, o := range p.Outages {
		lost := min(o.Channels, p.Channels)
		changes = append(changes, change{at: o.From, lost: lost}, change{at: o.To, lost: -lost})
	}
	slices.SortFunc(changes, func(a, b change) int { return cmp.Compare(a.at, b.at) })

	steps := []vacancy{{from: math.MinInt64, channels: p.Channels}}
	pinned, lost := 0, 0
	for i, c := range changes {
		pinned, lost = pinned+c.pinned, lost+c.lost
		settled := i+1 == len(changes) || changes[i+1].at > c.at
		if left := max(p.Channels-lost, 0) - pinned; settled && left != steps[len(steps)-1].channels {
			steps = append(steps, vacancy{from: c.at, channels: left})
		}
	}
	return steps
}

// occupancy tracks the channels while new streams are placed in order of start.
type occupancy struct {
	vacancies []vacancy
	grid      int64
	// ends[over:] are the ends of the streams that may still run, ascending.
	ends []int64
	over int
	// excess counts the vacancies passed and the ends moved, less an allowance for each stream.
	excess int64
}

// overdue reports whether to give up, because the context has ended and placing streams
// has taken far more than linear time. That needs thousands of vacancies within one
// duration, or of streams that end out of order; all else runs to its end.
func (o *occupancy) overdue(ctx context.Context) bool {
	const mostExcess = 1 << 22
	return o.excess > mostExcess && ctx.Err() != nil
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
		o.excess++
		v, clears := o.vacancies[step], int64(math.MaxInt64)
		if v.channels > len(o.ends)-o.over {
			continue
		}
		if v.channels > 0 {
			clears = o.ends[len(o.ends)-v.channels]
		}
		if step+1 < len(o.vacancies) {
			clears = min(clears, o.vacancies[step+1].from)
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
	for o.ends = append(o.ends, end); i > o.over && o.ends[i-1] > end; i-- {
		o.ends[i] = o.ends[i-1]
	}
	o.ends[i] = end
	o.excess += int64(len(o.ends)-i) - allowance
}
