package lineflow

import "math"

// A node's height estimates its distance, in tight residual arcs, to a deficit.
const (
	unreached = math.MaxInt32 - 1
	// enclosed marks the nodes that stranded excess can reach.
	enclosed = math.MaxInt32
	// maxHeight leaves room below those marks for relabelling.
	maxHeight = 1 << 30
)

// A global relabel is due after one relabel for every relabelShare nodes of the window.
// With fewer the searches dominate, and with more the excess wanders.
const relabelShare = 5

// label is a node with the height that it was given.
type label struct{ node, height int32 }

// pushRelabel clears all excess, which must lie in the window and sum to zero. The
// window grows to the left whenever a cut cannot be found inside it.
func (s *state) pushRelabel() {
	for !s.monitor.stopped {
		stranded, open := s.globalRelabel()
		if len(s.visits) == 0 {
			return
		}
		if stranded && !s.shiftCut(open) {
			s.low = max(0, s.low-(s.high-s.low))
			continue
		}
		s.dischargeAll()
	}
}

// shiftCut shifts one side of the cut that strands some excess, if either lies inside the
// window. The visits are the deficits' side, which does unless it is open. The other takes
// a search to find, so it is passed over if it may be the larger.
func (s *state) shiftCut(open bool) (shifted bool) {
	if open || 2*len(s.visits) >= int(s.high-s.low) {
		side, closed := s.strandedSide()
		if closed {
			s.shift(side, -1)
			return true
		}
	}
	if !open {
		s.shift(s.visits, +1)
	}
	return !open
}

// shift changes the potentials on one side of a cut.
func (s *state) shift(side []int32, by int32) {
	for _, v := range side {
		s.x[v] += by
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
func (s *state) tail(v int32) int32 {
	n := &s.nodes[v]
	if n.part > 0 {
		return n.edge
	}
	j := n.edge + 1
	for s.expiry != nil && j <= n.before && s.cells[j].reach < v {
		j = s.expiry.fartherRight[j]
	}
	return j
}

// globalRelabel sets heights by a search back from the deficits, until it has reached
// all excess, and lists the nodes on the way in visits. Arcs have only two
// lengths, so two queues do the work of Dijkstra's heap. It reports whether some
// excess was not reached, and whether the search could have left the window.
func (s *state) globalRelabel() (stranded, open bool) {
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
	for i := 0; !s.monitor.stopped; i++ {
		s.monitor.spend(1)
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
			sources--
			if sources == 0 {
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
		if tail := s.tail(v); tail <= n.before && x[s.cells[tail].node] < x[v] {
			reachLater(s.cells[tail].node)
		}
		if c := &s.cells[n.before+1]; c.node == v {
			for u := c.users; u != 0; u = nodes[u].next {
				if x[u] == x[v]+1 && u <= c.reach {
					reachLater(u)
				}
			}
		}
	}
	s.later = later
	s.visits = visits
	return sources > 0 && !s.monitor.stopped, open
}

// strandedSide returns all that the excess with no way to a deficit can reach. It
// gives up, and is not closed, if that set leaves the window.
func (s *state) strandedSide() (set []int32, closed bool) {
	x, height, nodes := s.x, s.height, s.nodes
	set, closed = s.active[:0], true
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
		if head := &s.cells[n.edge]; n.edge > 0 && v <= head.reach && x[head.node]+1 == x[v] {
			reach(head.node)
		}
		if j := n.before + 1; s.cells[j].node == v {
			for edge := j; edge >= 0; edge = s.earlierEdge(edge, j) {
				for u := s.cells[edge].users; u != 0; u = nodes[u].next {
					if x[u] > x[v] && s.tail(u) == j {
						reach(u)
					}
				}
			}
		}
	}
	s.active = set
	s.monitor.spend(len(set))
	return set, closed
}

// dischargeAll pushes excess downhill, first in first out, until it is gone or
// the heights are due to be measured again.
func (s *state) dischargeAll() {
	queue := s.active[:0]
	for i := len(s.visits) - 1; i >= 0; i-- {
		if v := s.visits[i]; s.nodes[v].excess > 0 {
			queue = append(queue, v)
		}
	}
	s.active = s.visits[:0]
	for relabels := (s.high-s.low)/relabelShare + 1; len(queue) > 0 && !s.monitor.stopped; {
		s.monitor.spend(len(queue))
		for _, v := range queue {
			lowest := s.discharge(v)
			if s.nodes[v].excess > 0 && lowest < unreached && relabels > 0 {
				relabels--
				s.height[v] = lowest + 1
				s.active = append(s.active, v)
			}
		}
		queue, s.active = s.active, queue[:0]
	}
	s.visits = queue
}

// push shifts excess between two nodes, and queues the receiver if it now has some.
func (s *state) push(from *node, to int32, amount int64) {
	from.excess -= amount
	n := &s.nodes[to]
	if n.excess <= 0 && n.excess+amount > 0 {
		s.active = append(s.active, to)
	}
	n.excess += amount
}

// discharge pushes a node's excess along its admissible arcs: those that are tight, have
// room and lead downhill. If some is left, it returns the least height that another
// tight arc with room leads to.
func (s *state) discharge(v int32) int32 {
	x, height, nodes := s.x, s.height, s.nodes
	n, own, lowest := &nodes[v], height[v], int32(unreached)
	for _, l := range s.linksOf(v) {
		u := l.other
		if u > s.high || u < s.low || x[u]-x[v] != l.rise || !l.leaves && s.flow[l.arc] == 0 {
			continue
		}
		switch {
		case height[u] >= own:
			lowest = min(lowest, height[u])
		case l.leaves:
			s.flow[l.arc] += n.excess
			s.push(n, u, n.excess)
		default:
			amount := min(n.excess, s.flow[l.arc])
			s.flow[l.arc] -= amount
			s.push(n, u, amount)
		}
		if n.excess == 0 {
			return lowest
		}
	}
	if v < s.high && s.canStepRight(v) {
		if height[v+1] < own {
			amount := n.excess
			if x[v+1] == x[v] {
				amount = min(amount, n.back)
			}
			n.back -= amount
			s.push(n, v+1, amount)
		} else {
			lowest = min(lowest, height[v+1])
		}
	}
	if n.excess > 0 && v > s.low && s.canStepLeft(v-1) {
		if height[v-1] < own {
			amount, left := n.excess, &nodes[v-1]
			if x[v] > x[v-1] && !s.Forced[v-1] {
				amount = min(amount, -left.back)
			}
			left.back += amount
			s.push(n, v-1, amount)
		} else {
			lowest = min(lowest, height[v-1])
		}
	}
	if n.excess == 0 {
		return lowest
	}
	return min(lowest, s.dischargeTravel(v))
}

// farHeight returns a node's height as seen over a travel arc.
func (s *state) farHeight(u int32) int32 {
	if s.height[u] >= unreached {
		return unreached
	}
	return s.height[u] + s.detour - 1
}

// dischargeTravel is discharge on the travel arcs: out of v, then back along those into it.
func (s *state) dischargeTravel(v int32) int32 {
	x, nodes := s.x, s.nodes
	n, own, lowest := &nodes[v], s.height[v], int32(unreached)
	for n.edge > 0 && v <= s.cells[n.edge].reach {
		c := &s.cells[n.edge]
		if c.node < s.low || x[c.node]+1 != x[v] {
			break
		}
		if h := s.farHeight(c.node); h >= own {
			lowest = h
			break
		}
		room := s.capacity(v, n.edge) - n.part
		amount := min(n.excess, room)
		n.part += amount
		if amount == room {
			s.delist(v)
			n.edge, n.part = s.liveEdge(v, n.edge-1), 0
			s.enlist(v)
		}
		s.push(n, c.node, amount)
		if n.excess == 0 {
			return lowest
		}
	}
	j := n.before + 1
	if s.cells[j].node != v {
		return lowest
	}
	for edge := j; edge >= 0; edge = s.earlierEdge(edge, j) {
		for next := s.cells[edge].users; next != 0; {
			u, user := next, &nodes[next]
			next = user.next
			if x[u] <= x[v] || s.tail(u) != j {
				continue
			}
			if h := s.farHeight(u); h >= own {
				lowest = min(lowest, h)
				continue
			}
			if user.part == 0 {
				s.delist(u)
				user.edge, user.part = j, s.capacity(u, j)
				s.enlist(u)
			}
			amount := min(n.excess, user.part)
			user.part -= amount
			s.push(n, u, amount)
			if n.excess == 0 {
				return lowest
			}
		}
	}
	return lowest
}
