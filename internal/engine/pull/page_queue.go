package pull

import (
	"github.com/schedd/schedd/internal/engine/kinetic"
	"github.com/schedd/schedd/internal/engine/minheap"
)

// pageQueue ranks pages by the requests that wait for them, each counted by weight:
//
//	MRF  most requests first: their weight
//	LWF  longest wait first: Σ weight × wait
//	RxW  their weight × the longest wait (Aksoy and Franklin)
//
// A wait includes the slot at hand, and ties go to the longest wait. Between events
// each rank is linear in time, so a tournament finds the highest without a scan.
type pageQueue struct {
	*backlog
	rule string
	// weights and moments hold each page's Σ weight and Σ weight × release.
	weights, moments []int64
	// lapses holds arrivals by their due slot, for Throughput.
	lapses minheap.Items
	ranks  *kinetic.Tournament[int64]
}

func newPageQueue(w *backlog, rule string) *pageQueue {
	return &pageQueue{
		backlog: w, rule: rule, ranks: kinetic.New[int64](w.pages()),
		weights: make([]int64, w.pages()), moments: make([]int64, w.pages()),
	}
}

func (q *pageQueue) join(i int32) {
	if q.goal == Throughput {
		q.lapses.Push(minheap.Item{Key: int64(q.due(i)), ID: i})
	}
	q.count(i, 1)
	q.rerank(q.arrivals[i].page)
}

func (q *pageQueue) clear(page int32) {
	q.weights[page], q.moments[page] = 0, 0
	q.ranks.Withdraw(page)
}

func (q *pageQueue) top(slot int32) (page int32, ok bool) {
	var changed []int32
	for len(q.lapses) > 0 && q.lapses[0].Key < int64(slot) {
		if i := q.lapses.Pop().ID; i >= q.oldest[q.arrivals[i].page] {
			q.count(i, -1)
			changed = append(changed, q.arrivals[i].page)
		}
	}
	for _, page := range changed {
		if q.dropLapsed(page, slot) {
			q.rerank(page)
		} else {
			q.clear(page)
		}
	}
	page, _, ok = q.ranks.Leader(slot)
	return page, ok
}

// count adds an arrival to its page's sums, or with a sign of -1 takes it out.
func (q *pageQueue) count(i int32, sign int64) {
	a := &q.arrivals[i]
	q.weights[a.page] += sign * a.weight
	q.moments[a.page] += sign * a.weight * int64(a.release)
}

func (q *pageQueue) rerank(page int32) {
	weight, since := q.weights[page], q.arrivals[q.oldest[page]].release
	rank := kinetic.Line[int64]{Base: weight, Tie: since}
	switch q.rule {
	case LWF:
		rank.Base, rank.Slope = weight-q.moments[page], weight
	case RxW:
		rank.Slope, rank.Since = weight, since
	}
	q.ranks.Enter(page, rank)
}
