package pull

// windowsFor returns the question whether a block with a worst-case goal has a schedule
// that costs at most target: it has if and only if the Throughput block that is
// returned has one that misses nothing. A window that holds another of its page is
// left out, so those of a page rise in both release and due slot. The target must
// allow every arrival a response of 1.
func (b *block) windowsFor(target ratio) *block {
	windows := make([]int64, len(b.arrivals))
	for page := range b.pages() {
		kept, end := int32(nobody), int64(b.slots)+1
		for i := b.first[page+1] - 1; i >= b.first[page]; i-- {
			a := &b.arrivals[i]
			window, _ := target.times(a.window, int64(b.slots-a.release))
			if int64(a.release)+window >= end {
				continue
			}
			if kept != nobody && b.arrivals[kept].release == a.release {
				windows[kept] = 0
			}
			kept, end, windows[i] = i, int64(a.release)+window, window
		}
	}
	return b.withWindows(windows)
}

// withWindows returns a Throughput block of the arrivals whose given window is not 0,
// each of weight 1. Pages keep their numbers.
func (b *block) withWindows(windows []int64) *block {
	inOrder := make([]arrival, 0, len(b.arrivals))
	for _, i := range b.byRelease {
		if a := b.arrivals[i]; windows[i] > 0 {
			a.window, a.weight = windows[i], 1
			inOrder = append(inOrder, a)
		}
	}
	return newBlock(Throughput, b.channels, b.slots, b.pages(), inOrder)
}

// above returns the least cost over r that a schedule for a worst-case goal can have.
func (b *block) above(r ratio) ratio {
	least := whole(int64(b.slots) + 1)
	for _, a := range b.arrivals {
		response, _ := r.times(a.window, int64(b.slots))
		if next := (ratio{response + 1, a.window}); response < int64(b.slots) && next.less(least) {
			least = next
		}
	}
	return least
}

// below returns the greatest cost under r that such a schedule can have, or 0.
func (b *block) below(r ratio) ratio {
	greatest := whole(0)
	for _, a := range b.arrivals {
		response, exact := r.times(a.window, int64(b.slots))
		if exact {
			response--
		}
		greatest = greatest.atLeast(ratio{max(response, 0), a.window})
	}
	return greatest
}

// excerpt returns a block of the arrivals whose release lies between two slots, with
// reach more slots to serve them in. It is a relaxation for every target that allows
// no response longer than reach.
func (b *block) excerpt(from, to, reach int64) *block {
	from = max(from, 0)
	local := map[int32]int32{}
	var inOrder []arrival
	for _, i := range b.byRelease {
		if a := b.arrivals[i]; from <= int64(a.release) && int64(a.release) <= to {
			if _, known := local[a.page]; !known {
				local[a.page] = int32(len(local))
			}
			a.page, a.release = local[a.page], a.release-int32(from)
			inOrder = append(inOrder, a)
		}
	}
	return newBlock(b.goal, b.channels, int32(min(to+reach, int64(b.slots))-from), len(local), inOrder)
}
