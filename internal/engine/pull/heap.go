package pull

// entry is an item of a heap. Of two equal keys, the lower id comes first.
type entry struct {
	key int64
	id  int32
}

func (e entry) before(other entry) bool {
	return e.key < other.key || e.key == other.key && e.id < other.id
}

// heap is a binary heap whose least entry is at index 0.
type heap []entry

// order makes a heap of entries in any order, in linear time.
func (h heap) order() {
	for i := len(h)/2 - 1; i >= 0; i-- {
		h.sink(i, h[i])
	}
}

func (h *heap) push(e entry) {
	*h = append(*h, e)
	entries, i := *h, len(*h)-1
	for ; i > 0 && e.before(entries[(i-1)/2]); i = (i - 1) / 2 {
		entries[i] = entries[(i-1)/2]
	}
	entries[i] = e
}

// pop removes the least entry, and leaves it just past the heap's new end.
func (h *heap) pop() entry {
	entries, last := *h, len(*h)-1
	least := entries[0]
	*h = entries[:last]
	if last > 0 {
		h.sink(0, entries[last])
	}
	entries[last] = least
	return least
}

func (h heap) sink(i int, e entry) {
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
