package allocation

import "math"

// load is an item, a part of one, or a group of them. Its length is in packets,
// the largest unit that divides every length of the problem. Its weight is its
// probability times half a packet, so that the costs of a plan's groups add up
// to the objective.
type load struct {
	length int64
	weight float64
}

func (l load) plus(m load) load { return load{l.length + m.length, l.weight + m.weight} }

// cost is what the load adds to the objective on a channel of its own.
func (l load) cost() float64 { return float64(l.length) * l.weight }

// size is the square root of cost. By the Cauchy–Schwarz inequality a group's size
// is at least the sum of its items' sizes, and equal to it if their densities are.
func (l load) size() float64 { return math.Sqrt(l.cost()) }

func (l load) density() float64 { return l.weight / float64(l.length) }

// cross is what two loads add to the objective by sharing a channel.
func (l load) cross(m load) float64 {
	return float64(l.length)*m.weight + float64(m.length)*l.weight
}

func (l load) negated() load { return load{-l.length, -l.weight} }
