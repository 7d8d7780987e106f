// Package minheap is a binary heap with whole-number keys, for inner loops. Unlike
// container/heap, it neither allocates for each entry nor calls through an interface.
package minheap

// Entry is ordered by Key, then by ID. Entries that agree in both leave the heap in
// an order that depends only on the calls so far.
type Entry[V any] struct {
	// Value takes no part in the order.
	Value V
	ID    int32
	Key   int64
}

// Heap has its least entry at index 0. The zero value is empty, and so is h[:0].
type Heap[V any] []Entry[V]

type (
	// Item is an entry whose ID says all that there is to know about it.
	Item = Entry[struct{}]
	// Items is a heap of those.
	Items = Heap[struct{}]
)

func (e Entry[V]) before(other Entry[V]) bool {
	return e.Key < other.Key || e.Key == other.Key && e.ID < other.ID
}

// Init makes a heap of entries in any order, in linear time.
func (h Heap[V]) Init() {
	for i := len(h)/2 - 1; i >= 0; i-- {
		h.sink(i, h[i])
	}
}

// Push adds an entry.
func (h *Heap[V]) Push(e Entry[V]) {
	*h = append(*h, e)
	entries, i := *h, len(*h)-1
	for ; i > 0 && e.before(entries[(i-1)/2]); i = (i - 1) / 2 {
		entries[i] = entries[(i-1)/2]
	}
	entries[i] = e
}

// Pop removes the least entry, and leaves it just past the heap's new end.
func (h *Heap[V]) Pop() Entry[V] {
	entries, last := *h, len(*h)-1
	least := entries[0]
	*h = entries[:last]
	if last > 0 {
		h.sink(0, entries[last])
	}
	entries[last] = least
	return least
}

// RaiseLeast gives the least entry a key that is no lower.
func (h Heap[V]) RaiseLeast(key int64) {
	least := h[0]
	least.Key = key
	h.sink(0, least)
}

// sink puts an entry in place i, or as far below it as it belongs.
func (h Heap[V]) sink(i int, e Entry[V]) {
	for child := 2*i + 1; child < len(h); child = 2*i + 1 {
		if child+1 < len(h) && h[child+1].before(h[child]) {
			child++
		}
		if !h[child].before(e) {
			break
		}
		h[i], i = h[child], child
	}
	h[i] = e
}
