package multicast

// agenda is a binary heap whose first item is the one due soonest, and among
// those the one with the lowest id. Unlike container/heap, it does not allocate
// for each item.
type agenda []agendaItem

type agendaItem struct {
	due int64
	id  int
}

func (a agendaItem) before(b agendaItem) bool { return a.due < b.due || a.due == b.due && a.id < b.id }

func (a *agenda) push(item agendaItem) {
	*a = append(*a, item)
	heap, i := *a, len(*a)-1
	for ; i > 0 && item.before(heap[(i-1)/2]); i = (i - 1) / 2 {
		heap[i] = heap[(i-1)/2]
	}
	heap[i] = item
}

func (a *agenda) pop() agendaItem {
	heap, n := *a, len(*a)-1
	first, item, i := heap[0], heap[n], 0
	for child := 1; child < n; child = 2*i + 1 {
		if child+1 < n && heap[child+1].before(heap[child]) {
			child++
		}
		if !heap[child].before(item) {
			break
		}
		heap[i], i = heap[child], child
	}
	heap[i], *a = item, heap[:n]
	return first
}
