package timetable

import (
	"cmp"
	"slices"
	"sort"
)

// difference is a stream that only one of two plans has.
type difference struct {
	Stream
	// theirs says that the other plan has it.
	theirs bool
	// leader is a link of a union-find forest. At a root, gain is what the component saves if
	// the other plan's streams take the place of ours.
	leader int
	gain   int64
}

type differences []difference

func (d differences) root(i int) int {
	for d[i].leader != i {
		d[i].leader = d[d[i].leader].leader
		i = d[i].leader
	}
	return i
}

func (d differences) join(i, j int) {
	if i, j = d.root(i), d.root(j); i != j {
		d[j].leader, d[i].gain = i, d[i].gain+d[j].gain
	}
}

// crossOver is the partition crossover of Whitley, Hains and Howe. Two plans differ in components
// that do not affect one another: their streams never run at once, and within a queue a shared
// stream stands between them. It returns the plan that takes each component from whichever has
// it cheaper. Both plans must serve every group that they must, with no stream after its queue's
// pin. So does the result, which is in order of start and keeps every rule but perhaps MaxStreams.
//
// It takes O(groups + streams × log streams).
func (p *Problem) crossOver(ours, theirs []Stream) []Stream {
	shared, d := compare(ours, theirs)
	for i, busyUntil := 0, int64(0); i < len(d); i++ {
		end := d[i].Start + p.Queues[d[i].Queue].Duration
		if i > 0 && d[i].Start < busyUntil {
			d.join(i-1, i)
			end = max(end, busyUntil)
		}
		busyUntil = end
	}

	sharedOf, differing := make([][]int64, len(p.Queues)), make([][]int, len(p.Queues))
	for _, s := range shared {
		sharedOf[s.Queue] = append(sharedOf[s.Queue], s.Start)
	}
	for i := range d {
		differing[d[i].Queue] = append(differing[d[i].Queue], i)
	}
	for q := range p.Queues {
		p.joinWithinQueue(&p.Queues[q], sharedOf[q], differing[q], d)
	}

	child := shared
	for i := range d {
		if takeTheirs := d[d.root(i)].gain > 0; d[i].theirs == takeTheirs {
			child = append(child, d[i].Stream)
		}
	}
	slices.SortFunc(child, compareStreams)
	return child
}

func compareStreams(a, b Stream) int {
	return cmp.Or(cmp.Compare(a.Start, b.Start), a.Queue-b.Queue, a.Class-b.Class)
}

// compare returns the streams that two plans share, and the others, both in order of start.
func compare(ours, theirs []Stream) (shared []Stream, d differences) {
	ours, theirs = slices.SortedFunc(slices.Values(ours), compareStreams), slices.SortedFunc(slices.Values(theirs), compareStreams)
	for len(ours) > 0 || len(theirs) > 0 {
		switch {
		case len(theirs) == 0 || len(ours) > 0 && compareStreams(ours[0], theirs[0]) < 0:
			d, ours = append(d, difference{Stream: ours[0], leader: len(d)}), ours[1:]
		case len(ours) == 0 || ours[0] != theirs[0]:
			d, theirs = append(d, difference{Stream: theirs[0], theirs: true, leader: len(d)}), theirs[1:]
		default:
			shared, ours, theirs = append(shared, ours[0]), ours[1:], theirs[1:]
		}
	}
	return shared, d
}

// joinWithinQueue joins each run of a queue's differences that no shared start interrupts, and
// credits it with the change in cost of the groups that arrive around it.
func (p *Problem) joinWithinQueue(q *Queue, shared []int64, differing []int, d differences) {
	arrivedBy := func(tick int64) int {
		return sort.Search(len(q.Groups), func(i int) bool { return q.Groups[i].At > tick })
	}
	for len(differing) > 0 {
		first := differing[0]
		from, last := 0, q.Pin
		next, _ := slices.BinarySearch(shared, d[first].Start)
		if next > 0 {
			from = arrivedBy(shared[next-1])
		}
		if next < len(shared) {
			last = shared[next]
		}
		var ours, theirs []int64
		for ; len(differing) > 0 && d[differing[0]].Start <= last; differing = differing[1:] {
			i := differing[0]
			d.join(first, i)
			if d[i].theirs {
				theirs = append(theirs, d[i].Start)
			} else {
				ours = append(ours, d[i].Start)
			}
		}
		groups := q.Groups[from:arrivedBy(last)]
		d[d.root(first)].gain += p.costOf(groups, ours, last) - p.costOf(groups, theirs, last)
	}
}

// costOf returns the cost of serving some groups by streams at ascending starts, and then by
// one at last that costs nothing. None of the groups that must be served may be left out.
func (p *Problem) costOf(groups []Group, starts []int64, last int64) int64 {
	cost := p.StreamCost * int64(len(starts))
	for _, start := range append(starts, last) {
		for ; len(groups) > 0 && groups[0].At <= start; groups = groups[1:] {
			if g := &groups[0]; g.servedBy(start) {
				cost += g.Weight * (start - g.At)
			} else {
				cost += g.Penalty
			}
		}
	}
	return cost
}
