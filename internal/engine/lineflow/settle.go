package lineflow

import "math"

// A node's height estimates its distance, in tight residual arcs, to a deficit.
const (
	unreached = math.MaxInt32 - 1
	// enclosed marks the nodes that stranded excess can reach.
	enclosed = math.MaxInt32
)

// label is a node with the height that it was given.
type label struct{ node, height int32 }

// settle clears all excess, which must lie in the window and sum to zero. The
// window grows to the left whenever a cut cannot be found inside it.
func (s *state) settle() {
	for !s.clock.ended {
		stranded, open := s.measure()
		if len(s.visits) == 0 {
			return
		}
		if stranded && !s.lowerStranded() {
			if open {
				s.low = max(0, s.low-(s.high-s.low))
				continue
			}
			for _, v := range s.visits {
				s.x[v]++
			}
		}
		s.discharge()
	}
}

// canStepRight and canStepLeft report whether the step over point k is tight
// and has room.
func (s *state) canStepRight(k int32) bool { return s.x[k+1] > s.x[k] || s.nodes[k].back > 0 }

func (s *state) canStepLeft(k int32) bool {
	return s.x[k+1] == s.x[k] || s.nodes[k].back < 0 || s.Forced[k]
}

// tail returns the farthest cell to which a node sends flow; it exceeds before
// if there is none.
func (n *node) tail() int32 {
	if n.part > 0 {
		return n.edge
	}
	return n.edge + 1
}

// measure sets heights by a search back from the deficits, until it has reached
// all excess, and lists the nodes on the way in visits. Arcs have only two
// lengths, so two queues do the work of Dijkstra's heap. It reports whether some
// excess was not reached, and whether the search could have left the window.
func (s *state) measure() (stranded, open bool) {
	x, height, nodes, low, high := s.x, s.height, s.nodes, s.low, s.high
	visits, sources := s.visits[:0], 0
	for v := low; v <= high; v++ {
		height[v] = unreached
		if excess := nodes[v].excess; excess < 0 {
			height[v] = 0
			visits = append(visits, v)
		} else if excess > 0 {
			sources++
		}
	}
	var h int32
	reach := func(v int32) {
		if v < low {
			open = true
		} else if height[v] > h+1 {
			height[v] = h + 1
			visits = append(visits, v)
		}
	}
	// Nodes at the far end of a travel arc wait in later until the search is as high.
	later, due := s.later[:0], 0
	reachLater := func(v int32) {
		if v < low {
			open = true
		} else if height[v] == unreached {
			height[v] = h + s.detour
			later = append(later, label{v, height[v]})
		}
	}
	for i := 0; !s.clock.spend(1); i++ {
		for ; due < len(later) && (i == len(visits) || later[due].height <= height[visits[i]]+1); due++ {
			if l := later[due]; height[l.node] == l.height {
				visits = append(visits, l.node)
			}
		}
		if i == len(visits) {
			break
		}
		v := visits[i]
		n := &nodes[v]
		h = height[v]
		if n.excess > 0 {
			if sources--; sources == 0 {
				break
			}
		}
		if v > 0 && s.canStepRight(v-1) {
			reach(v - 1)
		}
		if v < high && s.canStepLeft(v) {
			reach(v + 1)
		}
		for _, l := range s.linksOf(v) {
			if l.other <= high && x[l.other]-x[v] == l.rise && (!l.leaves || s.flow[l.arc] > 0) {
				reach(l.other)
			}
		}
		if tail := n.tail(); tail <= n.before && x[s.cells[tail].node] < x[v] {
			reachLater(s.cells[tail].node)
		}
		if c := &s.cells[n.before+1]; c.node == v {
			for u := c.users; u != 0; u = nodes[u].next {
				if x[u] == x[v]+1 {
					reachLater(u)
				}
			}
		}
	}
	s.later = later
	s.visits = visits
	return sources > 0 && !s.clock.ended, open
}

// lowerStranded lowers X on all that the excess with no way to a deficit can
// reach. It does nothing and returns false if that set leaves the window.
func (s *state) lowerStranded() bool {
	x, height, nodes := s.x, s.height, s.nodes
	set, closed := s.active[:0], true
	reach := func(v int32) {
		if v < s.low {
			closed = false
		} else if height[v] == unreached {
			height[v] = enclosed
			set = append(set, v)
		}
	}
	for v := s.low; v <= s.high; v++ {
		if nodes[v].excess > 0 {
			reach(v)
		}
	}
	for i := 0; i < len(set) && closed; i++ {
		v := set[i]
		n := &nodes[v]
		if v > 0 && s.canStepLeft(v-1) {
			reach(v - 1)
		}
		if v < s.high && s.canStepRight(v) {
			reach(v + 1)
		}
		for _, l := range s.linksOf(v) {
			if l.other <= s.high && x[l.other]-x[v] == l.rise && (l.leaves || s.flow[l.arc] > 0) {
				reach(l.other)
			}
		}
		if head := s.cells[n.edge].node; n.edge > 0 && n.gap > 0 && x[head]+1 == x[v] {
			reach(head)
		}
		if j := n.before + 1; s.cells[j].node == v {
			for edge := j - 1; edge <= j; edge++ {
				for u := s.cells[edge].users; u != 0; u = nodes[u].next {
					if x[u] > x[v] && nodes[u].tail() == j {
						reach(u)
					}
				}
			}
		}
	}
	s.active = set
	s.clock.spend(len(set))
	if closed {
		for _, v := range set {
			x[v]--
		}
	}
	return closed
}

// discharge pushes excess downhill, first in first out, until it is gone or
// the heights are due to be measured again.
func (s *state) discharge() {
	queue := s.active[:0]
	for i := len(s.visits) - 1; i >= 0; i-- {
		if v := s.visits[i]; s.nodes[v].excess > 0 {
			queue = append(queue, v)
		}
	}
	s.active = s.visits[:0]
	for relabels := (s.high-s.low)/5 + 1; len(queue) > 0; {
		for _, v := range queue {
			if s.clock.spend(1) {
				return
			}
			if lowest := s.drain(v); s.nodes[v].excess > 0 && lowest < unreached && relabels > 0 {
				relabels--
				s.height[v] = lowest + 1
				s.active = append(s.active, v)
			}
		}
		queue, s.active = s.active, queue[:0]
	}
	s.visits = queue
}

// move shifts excess between two nodes, and queues the receiver if it now has some.
func (s *state) move(from *node, to int32, amount int64) {
	from.excess -= amount
	n := &s.nodes[to]
	if n.excess <= 0 && n.excess+amount > 0 {
		s.active = append(s.active, to)
	}
	n.excess += amount
}

// drain pushes a node's excess to its lower neighbours. If some is left, it
// returns the least height among the others.
func (s *state) drain(v int32) int32 {
	x, height, nodes := s.x, s.height, s.nodes
	n, own, lowest := &nodes[v], height[v], int32(unreached)
	downhill := func(u int32) bool {
		if height[u] < own {
			return true
		}
		lowest = min(lowest, height[u])
		return false
	}
	farDownhill := func(u int32) bool {
		if height[u] >= unreached {
			return false
		}
		through := height[u] + s.detour - 1
		if through >= own {
			lowest = min(lowest, through)
		}
		return through < own
	}
	for _, l := range s.linksOf(v) {
		u := l.other
		if u > s.high || u < s.low || x[u]-x[v] != l.rise || !l.leaves && s.flow[l.arc] == 0 || !downhill(u) {
			continue
		}
		amount := n.excess
		if l.leaves {
			s.flow[l.arc] += amount
		} else {
			amount = min(amount, s.flow[l.arc])
			s.flow[l.arc] -= amount
		}
		if s.move(n, u, amount); n.excess == 0 {
			return lowest
		}
	}
	if v < s.high && s.canStepRight(v) && downhill(v+1) {
		amount := n.excess
		if x[v+1] == x[v] {
			amount = min(amount, n.back)
		}
		n.back -= amount
		if s.move(n, v+1, amount); n.excess == 0 {
			return lowest
		}
	}
	if v > s.low && s.canStepLeft(v-1) && downhill(v-1) {
		amount, left := n.excess, &nodes[v-1]
		if x[v] > x[v-1] && !s.Forced[v-1] {
			amount = min(amount, -left.back)
		}
		left.back += amount
		if s.move(n, v-1, amount); n.excess == 0 {
			return lowest
		}
	}
	for n.edge > 0 && n.gap > 0 {
		c := &s.cells[n.edge]
		if c.node < s.low || x[c.node]+1 != x[v] || !farDownhill(c.node) {
			break
		}
		room := c.weight*n.gap - n.part
		amount := min(n.excess, room)
		if n.part += amount; amount == room {
			s.delist(v)
			n.edge, n.part = n.edge-1, 0
			s.enlist(v)
		}
		if s.move(n, c.node, amount); n.excess == 0 {
			return lowest
		}
	}
	j := n.before + 1
	if s.cells[j].node != v {
		return lowest
	}
	for edge := j; edge >= j-1; edge-- {
		for next := s.cells[edge].users; next != 0; {
			u, user := next, &nodes[next]
			next = user.next
			if x[u] <= x[v] || user.tail() != j || !farDownhill(u) {
				continue
			}
			if user.part == 0 {
				s.delist(u)
				user.edge, user.part = j, s.cells[j].weight*user.gap
				s.enlist(u)
			}
			amount := min(n.excess, user.part)
			user.part -= amount
			if s.move(n, u, amount); n.excess == 0 {
				return lowest
			}
		}
	}
	return lowest
}
