package carousel

// timeHeap is a binary heap with the earliest time first.
type timeHeap []timed

// timed is an index, such as a channel's or an item's, and its time or other key.
type timed struct {
	at    int64
	index int
}

func (h *timeHeap) push(t timed) {
	*h = append(*h, t)
	heap, k := *h, len(*h)-1
	for ; k > 0 && heap[(k-1)/2].at > t.at; k = (k - 1) / 2 {
		heap[k] = heap[(k-1)/2]
	}
	heap[k] = t
}

func (h *timeHeap) pop() timed {
	heap := *h
	first, last := heap[0], heap[len(heap)-1]
	if *h = heap[:len(heap)-1]; len(*h) > 0 {
		heap[0].index = last.index
		h.postponeFirst(last.at)
	}
	return first
}

// postponeFirst gives the first entry a later time.
func (h timeHeap) postponeFirst(until int64) {
	moved, k := timed{at: until, index: h[0].index}, 0
	for child := 1; child < len(h); k, child = child, 2*child+1 {
		if child+1 < len(h) && h[child+1].at < h[child].at {
			child++
		}
		if until <= h[child].at {
			break
		}
		h[k] = h[child]
	}
	h[k] = moved
}
