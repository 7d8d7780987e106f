package lineflow

import "math"

const (
	// thinFrom is the distance between chosen points, in nodes, above which a
	// graph is thinned.
	thinFrom = 12
	// thinning is how many evenly spaced points become one.
	thinning = 3
)

// descend solves a graph, given potentials that keep its limits. If many points
// lie between the chosen ones, it starts from the solution of a thinned graph.
// When the clock ends, the state may be nil or that of a thinned graph; flows, if
// there are any, are still on this graph's limit arcs.
func descend(g *graph, safe []int32, c *clock) (s *state, flows []int64) {
	if g.last > 32 && g.last > thinFrom*(safe[g.last]-safe[0]) && !c.spend(int(g.last)) {
		t := thin(g)
		if c.spend(int(g.last)) {
			return nil, nil
		}
		guess, _ := t.guess()
		if start, _ := t.fit(guess, drop, c); start != nil {
			rough, flows := descend(t.graph, start, c)
			if flows = t.share(flows); c.spend(int(g.last)) {
				return rough, flows
			}
			s = t.refine(g, rough, flows)
		}
	}
	if s == nil {
		if c.ended {
			return nil, nil
		}
		s = newState(g, safe, c)
		if _, surcharge := g.guess(); surcharge > 0 {
			s.setFlow(int32(g.total), surcharge)
		}
	}
	s.roll()
	return s, s.flow
}

// thinned is a graph on some of another's points. Weight moves right to the next
// point that is kept.
type thinned struct {
	*graph
	// node and arc map those of the full graph to those that stand for them.
	// An arc may map to −1.
	node, arc []int32
}

// thin keeps the last point of each stretch of the line, and the forced points.
// Stretches repeat with the period, so that a run of chosen points one period
// apart survives.
func thin(g *graph) thinned {
	n := len(g.At)
	t := thinned{node: make([]int32, n+1), arc: make([]int32, len(g.Arcs))}
	closest := int64(math.MaxInt64)
	for k := 1; k < n; k++ {
		closest = min(closest, g.At[k]-g.At[k-1])
	}
	span := g.At[n-1] - g.At[0]
	for width := min(closest, span/thinning) * thinning; ; {
		free := t.keepOnePer(g, max(width, 1))
		if 5*free <= 2*n || width > span {
			break
		}
		width = max(2*width, min(span, g.Period)/int64(n))
	}

	kept := t.node[n]
	net := &Network{
		At: make([]int64, kept), Weight: make([]int64, kept), Forced: make([]bool, kept),
		Arcs:  make([]Arc, 0, min(len(g.Arcs), 2*int(kept))),
		Price: g.Price, Period: g.Period, Spacing: g.Spacing,
	}
	for k, at := range g.At {
		to := t.node[k]
		net.At[to], net.Forced[to] = at, g.Forced[k]
		net.Weight[to] += g.Weight[k]
	}
	for i, a := range g.Arcs {
		b := Arc{From: t.node[a.From], To: t.node[a.To], Cost: a.Cost}
		if a.From > a.To && b.From == b.To {
			b.From++ // The demand would be impossible; the next point will do for a start.
		}
		if last := len(net.Arcs) - 1; last >= 0 && b.Cost == net.Arcs[last].Cost && b.To == net.Arcs[last].To &&
			b.From >= net.Arcs[last].From && i != g.total {
			t.arc[i] = -1
			if b.From == net.Arcs[last].From {
				t.arc[i] = int32(last)
			}
			continue
		}
		t.arc[i] = int32(len(net.Arcs))
		net.Arcs = append(net.Arcs, b)
	}
	t.graph = newGraph(net)
	return t
}

// keepOnePer sets the node map for stretches of a width, and returns how many
// of the points it keeps are not forced.
func (t *thinned) keepOnePer(g *graph, width int64) (free int) {
	period := max(g.Period, width)
	end := g.At[0]
	for k, at := range g.At {
		if at >= end {
			phase := (at - g.At[0]) % period
			end = at - phase + min(period, phase-phase%width+width)
		}
		t.node[k+1] = t.node[k]
		if g.Forced[k] {
			t.node[k+1]++
		} else if k+1 == len(g.At) || g.At[k+1] >= end {
			t.node[k+1]++
			free++
		}
	}
	return free
}

// share divides the flow on each thinned arc among the arcs that it stands for,
// and uses rough up. It returns nil for nil.
func (t thinned) share(rough []int64) []int64 {
	if rough == nil {
		return nil
	}
	flows, shares := make([]int64, len(t.arc)), make([]int32, len(t.Arcs))
	for _, arc := range t.arc {
		if arc >= 0 {
			shares[arc]++
		}
	}
	for i, arc := range t.arc {
		if arc >= 0 && rough[arc] > 0 {
			flows[i] = rough[arc] / int64(shares[arc])
			rough[arc] -= flows[i]
			shares[arc]--
		}
	}
	return flows
}

// refine returns a state of the full graph that has the given flows and resembles
// a solution of the thinned graph: each node fills its travel arcs back to the
// same amount of weight.
func (t thinned) refine(g *graph, rough *state, flows []int64) *state {
	guide := make([]int32, g.last+1)
	for v := range guide {
		guide[v] = rough.x[t.node[v]]
	}
	s := newState(g, guide, rough.clock)

	for arc, flow := range flows {
		if flow > 0 {
			s.setFlow(int32(arc), flow)
		}
	}

	edge := int32(0)
	for v := int32(1); v < g.last; v++ {
		n, model := &s.nodes[v], &rough.nodes[t.node[v]]
		if model.gap == 0 {
			continue
		}
		unfilled := rough.cells[model.edge].sum - model.part/model.gap
		for edge < n.before && s.cells[edge].sum < unfilled {
			edge++
		}
		for edge > 0 && s.cells[edge-1].sum >= unfilled {
			edge--
		}
		s.setFill(v, edge, (s.cells[edge].sum-unfilled)*n.gap)
	}
	s.touched = 0
	s.flush(g.last)
	return s
}
