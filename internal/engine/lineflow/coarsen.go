package lineflow

import "math"

// coarseSurplus is how many times its due share of the points a coarse graph may keep.
// Doubling the stretches to save less than that would leave it too few.
const coarseSurplus = 1.2

// coarseGraph is a graph on some of another's points. Weight moves right to the next
// point that is kept.
type coarseGraph struct {
	*graph
	full *graph
	// node and arc map those of the full graph to those that stand for them.
	// An arc may map to −1.
	node, arc []int32
}

// coarsen keeps the last point of each stretch of the line, and the forced points.
// Stretches repeat with the period, so that a run of chosen points one period
// apart survives. Each holds about factor points.
func coarsen(g *graph, factor int64) *coarseGraph {
	n := len(g.At)
	t := &coarseGraph{full: g, node: make([]int32, n+1), arc: make([]int32, len(g.Arcs))}
	closest := int64(math.MaxInt64)
	for k := 1; k < n; k++ {
		closest = min(closest, g.At[k]-g.At[k-1])
	}
	span := g.At[n-1] - g.At[0]
	for width := min(closest, span/factor) * factor; ; {
		free := t.keepOnePer(max(width, 1))
		if float64(factor)*float64(free) <= coarseSurplus*float64(n) || width > span {
			break
		}
		width = max(2*width, min(span, g.Period)/int64(n))
	}

	net := t.keptPoints()
	net.Arcs = make([]Arc, 0, min(len(g.Arcs), 2*len(net.At)))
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

// keptPoints returns the network that the node map gives, without its arcs.
func (t *coarseGraph) keptPoints() *Network {
	g := t.full
	kept := t.node[g.last]
	net := &Network{
		At: make([]int64, kept), Weight: make([]int64, kept), Forced: make([]bool, kept),
		Price: g.Price, Period: g.Period, Spacing: g.Spacing,
	}
	for k, at := range g.At {
		to := t.node[k]
		net.At[to], net.Forced[to] = at, g.Forced[k]
		net.Weight[to] += g.Weight[k]
	}
	net.Dropouts = t.coarseDropouts(net.At)
	return net
}

// keepOnePer sets the node map for stretches of a width, and returns how many
// of the points it keeps are not forced.
func (t *coarseGraph) keepOnePer(width int64) (free int) {
	g := t.full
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
