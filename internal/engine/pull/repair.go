package pull

import (
	"math"
	"math/rand/v2"
	"sort"

	"github.com/schedd/schedd/internal/engine/pacing"
)

// repair is a tabu search with constraint weighting, for a schedule that meets every window of a
// block from windowsFor. It takes a missed window, and sends its page in the place of the
// broadcast that is needed least. A window's penalty grows each time that it is taken, so what is
// hard to meet pushes aside what is not. Work goes only where windows are missed: a move costs
// O(window × channels).
type repair struct {
	*block
	random *rand.Rand
	// cells hold the broadcasts, at slot × channels + channel.
	cells   []cell
	windows []coverage
	missed  []int32
	moves   int64
}

type cell struct {
	page int32
	// The cell serves the windows from:to.
	from, to int32
	// need is the penalty of the windows that no other cell serves.
	need int64
	// changed is the move that last filled it.
	changed int64
}

type coverage struct {
	// count is how many cells serve the window, and cells the xor of their indices.
	count, cells int32
	// place is its index in missed, if count is 0.
	place   int32
	penalty int64
}

func newRepair(b *block, start schedule, random *rand.Rand) *repair {
	r := &repair{block: b, random: random, cells: make([]cell, int(b.slots)*b.channels), windows: make([]coverage, len(b.arrivals))}
	for i := range r.windows {
		r.windows[i] = coverage{place: int32(i), penalty: 1}
		r.missed = append(r.missed, int32(i))
	}
	for c := range r.cells {
		r.cells[c].page = nobody
	}
	c := 0
	for _, sent := range start {
		c = max(c, int(sent.slot)*b.channels)
		r.fill(int32(c), sent.page)
		c++
	}
	return r
}

// run moves until every window is met or the work is spent, and reports which.
func (r *repair) run(work int64, m *pacing.Meter) (met bool) {
	for end := m.Spent + work; len(r.missed) > 0 && m.Spent < end; {
		if !m.Spend(int64(r.move())) {
			break
		}
	}
	return len(r.missed) == 0
}

// tabuTenure is the number of moves for which a new broadcast is safe.
const tabuTenure = 3

func (r *repair) move() (work int) {
	r.moves++
	i := r.missed[r.random.IntN(len(r.missed))]
	r.windows[i].penalty++
	page, release, due := r.arrivals[i].page, r.arrivals[i].release, r.due(i)

	// gain is the penalty of the missed windows from:to, which hold the slot.
	var gain int64
	from, to := i, i
	for from > r.first[page] && r.windows[from-1].count == 0 && r.due(from-1) >= release {
		from--
		gain += r.windows[from].penalty
	}
	best, bestScore, ties := int32(nobody), int64(math.MinInt64), 0
	for slot := release; slot <= due; slot++ {
		for ; to < r.first[page+1] && r.arrivals[to].release <= slot && r.windows[to].count == 0; to++ {
			gain += r.windows[to].penalty
		}
		for ; r.due(from) < slot; from++ {
			gain -= r.windows[from].penalty
		}
		for c := slot * int32(r.channels); c < (slot+1)*int32(r.channels); c++ {
			score := gain - r.cells[c].need
			if score < bestScore || r.cells[c].changed > 0 && r.moves-r.cells[c].changed <= tabuTenure {
				continue
			}
			if score > bestScore {
				bestScore, ties = score, 0
			}
			ties++
			if ties == 1 || r.random.IntN(ties) == 0 {
				best = c
			}
		}
	}
	work = moveWork + int(due-release+1)*(r.channels+1)
	if best != nobody {
		work += r.empty(best)
		work += r.fill(best, page)
	}
	return work
}

func (r *repair) fill(c, page int32) (work int) {
	slot, first := c/int32(r.channels), r.first[page]
	from := first + int32(sort.Search(int(r.first[page+1]-first), func(k int) bool { return r.due(first+int32(k)) >= slot }))
	filled := cell{page: page, from: from, to: from, changed: r.moves}
	for ; filled.to < r.first[page+1] && r.arrivals[filled.to].release <= slot; filled.to++ {
		w := &r.windows[filled.to]
		switch w.count {
		case 0:
			last := r.missed[len(r.missed)-1]
			r.missed[w.place], r.windows[last].place = last, w.place
			r.missed = r.missed[:len(r.missed)-1]
			filled.need += w.penalty
		case 1:
			r.cells[w.cells].need -= w.penalty
		}
		w.count, w.cells = w.count+1, w.cells^c
	}
	r.cells[c] = filled
	return scanWork * int(filled.to-from)
}

func (r *repair) empty(c int32) (work int) {
	from, to := r.cells[c].from, r.cells[c].to
	for i := from; i < to; i++ {
		w := &r.windows[i]
		w.count, w.cells = w.count-1, w.cells^c
		switch w.count {
		case 0:
			w.place, r.missed = int32(len(r.missed)), append(r.missed, i)
		case 1:
			r.cells[w.cells].need += w.penalty
		}
	}
	return scanWork * int(to-from)
}

func (r *repair) schedule() (s schedule) {
	for c, sent := range r.cells {
		if sent.page != nobody {
			s = append(s, airing{int32(c / r.channels), sent.page})
		}
	}
	return s
}

// bottleneck returns the release of the window that has been missed most often.
func (r *repair) bottleneck() int32 {
	hardest := 0
	for i, w := range r.windows {
		if w.penalty > r.windows[hardest].penalty {
			hardest = i
		}
	}
	return r.arrivals[hardest].release
}
