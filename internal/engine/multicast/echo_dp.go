package multicast

import (
	"context"

	"github.com/schedd/schedd/internal/engine"
	"github.com/schedd/schedd/internal/engine/pacing"
)

const (
	// echoCellBytes is one entry in each of the tables A, B and T, and what the
	// allocator rounds up.
	echoCellBytes = 8 + 8 + 4 + 2
	// echoRowBytes is a row's place in those tables.
	echoRowBytes = 3*24 + 2*4
)

// echoTables is the dynamic program of the paper's section 4, for one part. Row i
// has a cell for each candidate within two durations from booking i.
type echoTables struct {
	plain
	// starts is the paper's P: the booking times and their echoes, ascending.
	starts []int64
	// next gives the first booking after each candidate, and echo the first
	// candidate that is at least one duration later.
	next, echo []int32
	// first gives each booking's own candidate, and rowEnd the one after its row.
	first, rowEnd []int32
	// For bookings i onwards, a[i][h] is the least cost if the first stream starts
	// at the row's h-th candidate, and b[i][h] if it starts there or later; t[i][h]
	// is the candidate at which it then does.
	a, b [][]int64
	t    [][]int32
}

// solveEchoDP is the paper's exact algorithm for one title on one channel. It
// takes O(min(n², nΔ²)) time and memory for n booking times and a duration of Δ
// grid steps, and refuses a problem whose tables would not fit.
//
// It departs from the paper in two ways: the grid and NotBefore are folded into
// the times, and T holds only the start, from which the paper's i′ and h′ follow.
func solveEchoDP(ctx context.Context, d *demand) (finding, error) {
	q := d.plainTitle()
	f := finding{found: true, bound: q.unavoidable, stop: engine.ByProof}
	for _, part := range q.split(1) {
		tables, fits := newEchoTables(part)
		if !fits {
			return finding{}, tablesTooLarge(EchoDP)
		}
		if !tables.fill(ctx) {
			return finding{stop: engine.Interrupted(ctx)}, nil
		}
		f.streams, f.bound = tables.appendStreams(f.streams), f.bound+tables.b[0][0]
	}
	return f, nil
}

// newEchoTables lays out the rows, and reports whether they will fit in the
// memory budget.
func newEchoTables(q plain) (e *echoTables, fits bool) {
	e = &echoTables{plain: q}
	if e.starts, e.next, fits = q.echoes(engine.MemoryBudget / (echoBytes + echoCellBytes)); !fits {
		return nil, false
	}
	e.first, e.rowEnd = make([]int32, len(q.bookings)), make([]int32, len(q.bookings))
	size := int64(len(e.starts)) * echoBytes
	first, end := 0, 0
	for i, b := range q.bookings {
		for e.starts[first] < b.At {
			first++
		}
		for end < len(e.starts) && e.starts[end] < b.At+2*q.duration {
			end++
		}
		e.first[i], e.rowEnd[i] = int32(first), int32(end)
		size += echoRowBytes + int64(end-first)*echoCellBytes
	}
	return e, size <= engine.MemoryBudget
}

// following returns the cell that goes on after a stream at candidate k: the
// paper's i′ and h′, counted from zero.
func (e *echoTables) following(k int32) (row, cell int32) {
	row = e.next[k]
	if int(row) == len(e.bookings) {
		return row, 0
	}
	return row, max(e.echo[k]-e.first[row], 0)
}

// fill computes recurrences (9) to (11), unless the context ends first.
func (e *echoTables) fill(ctx context.Context) (finished bool) {
	e.echo = make([]int32, len(e.starts))
	later := 0
	for k, start := range e.starts {
		for later < len(e.starts) && e.starts[later] < start+e.duration {
			later++
		}
		e.echo[k] = int32(later)
	}

	n := len(e.bookings)
	e.a, e.b, e.t = make([][]int64, n), make([][]int64, n+1), make([][]int32, n)
	e.b[n] = []int64{0}
	meter := pacing.Until(ctx)
	for i := n - 1; i >= 0; i-- {
		first, width := e.first[i], int(e.rowEnd[i]-e.first[i])
		if !meter.Spend(int64(width)) {
			return false
		}
		a, b, t := make([]int64, width), make([]int64, width), make([]int32, width)
		var waiting, waited int64
		for h, arrived := 0, i; h < width; h++ {
			k := first + int32(h)
			if h > 0 {
				waited += waiting * (e.starts[k] - e.starts[k-1])
			}
			if int(e.next[k]) > arrived {
				waiting += e.bookings[arrived].Weight
				arrived++
			}
			row, cell := e.following(k)
			a[h] = waited + e.b[row][cell]
		}
		b[width-1], t[width-1] = a[width-1], first+int32(width-1)
		for h := width - 2; h >= 0; h-- {
			if b[h], t[h] = b[h+1], t[h+1]; a[h] <= b[h] {
				b[h], t[h] = a[h], first+int32(h)
			}
		}
		e.a[i], e.b[i], e.t[i] = a, b, t
	}
	return true
}

// appendStreams follows table T from its first cell.
func (e *echoTables) appendStreams(streams Plan) Plan {
	for row, cell := int32(0), int32(0); int(row) < len(e.bookings); {
		k := e.t[row][cell]
		streams = append(streams, Stream{Start: e.starts[k]})
		row, cell = e.following(k)
	}
	return streams
}
