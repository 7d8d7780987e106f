package pull

import "github.com/schedd/schedd/internal/engine/minheap"

// requestQueue puts first the page of the oldest request (FIFO), or of the one
// with the earliest deadline (EDF). Ties go to the one that came first. An arrival
// costs O(log arrivals).
//
// On one channel, FIFO's largest response is at most twice the least possible
// (Theorem 5.2).
type requestQueue struct {
	*backlog
	byDeadline bool
	// joined counts the arrivals so far; an entry's ID is a position in byRelease.
	joined  int32
	waiting minheap.Items
}

func (q *requestQueue) join(i int32) {
	e := minheap.Item{ID: q.joined}
	if a := &q.arrivals[i]; q.byDeadline {
		e.Key = int64(a.release) + a.window
	}
	q.joined++
	q.waiting.Push(e)
}

// clear leaves the page's entries for top to discard.
func (q *requestQueue) clear(int32) {}

func (q *requestQueue) top(slot int32) (page int32, ok bool) {
	for ; len(q.waiting) > 0; q.waiting.Pop() {
		i := q.byRelease[q.waiting[0].ID]
		page = q.arrivals[i].page
		if i >= q.oldest[page] && !q.lapsed(i, slot) {
			return page, true
		}
	}
	return 0, false
}
