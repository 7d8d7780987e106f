package multicast

import "slices"

// minTree is a segment tree of minima, which finds the nearest element that is at most a
// limit in time logarithmic in its distance. Node 1 is the root, and the second half holds the elements.
type minTree []int64

// newMinTree returns more than n elements, all of one value.
func newMinTree(n int, value int64) minTree {
	leaves := 1
	for leaves <= n {
		leaves *= 2
	}
	return slices.Repeat(minTree{value}, 2*leaves)
}

func (t minTree) set(i int32, value int64) {
	for node := len(t)/2 + int(i); node > 0 && t[node] != value; node /= 2 {
		t[node] = value
		value = min(value, t[node^1])
	}
}

// first returns the first element from i on that is at most limit, or −1.
func (t minTree) first(i int32, limit int64) int32 {
	node := len(t)/2 + int(i)
	for t[node] > limit {
		for node%2 == 1 {
			node /= 2
		}
		if node == 0 {
			return -1
		}
		node++
	}
	for node < len(t)/2 {
		node *= 2
		if t[node] > limit {
			node++
		}
	}
	return int32(node - len(t)/2)
}

// last returns the last element before i that is at most limit, or −1.
func (t minTree) last(i int32, limit int64) int32 {
	node := len(t)/2 + int(i)
	for {
		for node%2 == 0 {
			node /= 2
		}
		if node == 1 {
			return -1
		}
		node--
		if t[node] <= limit {
			break
		}
	}
	for node < len(t)/2 {
		node = 2*node + 1
		if t[node] > limit {
			node--
		}
	}
	return int32(node - len(t)/2)
}
