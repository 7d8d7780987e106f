// Package hull is the convex hull trick: it finds the lowest of a growing set of lines in
// amortised constant time, for dynamic programs whose step costs are linear in a prefix sum.
//
// Lines arrive ever steeper and queries move ever rightwards, so the lower
// envelope is a queue: a new line evicts from the back, a query from the front.
package hull

import "github.com/schedd/schedd/internal/engine/arith"

// Line is x ↦ Height − Fall × x.
type Line struct {
	Height, Fall int64
	// ID is the caller's name for the line.
	ID int
}

// At returns the line's value at x.
func (l Line) At(x int64) int64 { return l.Height - l.Fall*x }

// Envelope is the lower envelope of lines over x ≥ 0. The zero value is empty.
//
// It is exact as long as every Height, every Fall and every Fall × x is smaller
// in size than 2^62. Cross products are taken in 128 bits.
type Envelope struct {
	// lines[front:] rise strictly in both Height and Fall.
	lines []Line
	front int
}

// Add inserts a line whose Fall is no less than that of any earlier line.
func (e *Envelope) Add(l Line) {
	n := len(e.lines)
	for ; n > e.front; n-- {
		last := &e.lines[n-1]
		if l.Height <= last.Height {
			continue
		}
		if l.Fall == last.Fall {
			e.lines = e.lines[:n]
			return
		}
		if n-1 == e.front {
			break
		}
		// The last line stays if it undercuts the one before it before l undercuts it.
		before := &e.lines[n-2]
		if arith.ProductLess(last.Height-before.Height, l.Fall-last.Fall, l.Height-last.Height, last.Fall-before.Fall) {
			break
		}
	}
	if n == cap(e.lines) && e.front > n/2 {
		n, e.front = copy(e.lines, e.lines[e.front:n]), 0
	}
	e.lines = append(e.lines[:n], l)
}

// Lowest returns a line of least value at x, which must be no less than any
// earlier x. It never returns an older line than it has returned before. The
// envelope must not be empty.
func (e *Envelope) Lowest(x int64) Line {
	for e.front+1 < len(e.lines) && e.lines[e.front+1].At(x) <= e.lines[e.front].At(x) {
		e.front++
	}
	return e.lines[e.front]
}
