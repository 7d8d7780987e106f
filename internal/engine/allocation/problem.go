package allocation

import "github.com/schedd/schedd/internal/engine"

// The ranges of a Problem. Within them no sum of lengths overflows.
const (
	MaxChannels   = 1_000_000
	MaxItems      = 2_000_000
	MaxPopularity = 1e15
	MaxLength     = 1_000_000_000_000
)

// DefaultEpsilon is the accuracy of FPTAS when the problem gives none.
const DefaultEpsilon = 0.01

// tolerance is the relative gap that counts as none.
const tolerance = 1e-12

// Problem is a catalogue and the channels that carry it.
type Problem struct {
	// Channels is from 1 to MaxChannels, and may exceed the number of items.
	Channels int
	// Items number from 1 to MaxItems. At least one has a positive popularity.
	Items []Item
	// Epsilon, in (0, 1], lets FPTAS and Knapsack return a plan within 1 + Epsilon
	// times the optimum. It is 0 when not given. Other algorithms ignore it.
	Epsilon float64
}

// Item is something to broadcast.
type Item struct {
	// Popularity is from 0 to MaxPopularity. Only its share of the total matters.
	Popularity float64
	// Length is from 1 to MaxLength.
	Length int64
}

// Plan lists each channel's items, as indices into the problem's. Solvers return
// no empty group, and put the shortest period first.
type Plan [][]int32

// Result is what Solve found. There is always a plan.
type Result struct {
	engine.Outcome
	Plan       Plan
	Evaluation Evaluation
}

// CheckRange refuses a problem that is outside the ranges given with its fields.
func (p *Problem) CheckRange() error {
	switch {
	case p.Channels < 1 || p.Channels > MaxChannels:
		return engine.Refuse("channels", "there must be from 1 to %d channels, not %d", MaxChannels, p.Channels)
	case len(p.Items) < 1 || len(p.Items) > MaxItems:
		return engine.Refuse("items", "there must be from 1 to %d items, not %d", MaxItems, len(p.Items))
	case !(p.Epsilon >= 0 && p.Epsilon <= 1):
		return engine.Refuse("epsilon", "epsilon must be above 0 and at most 1, not %g", p.Epsilon)
	}
	wanted := false
	for i, item := range p.Items {
		if !(item.Popularity >= 0 && item.Popularity <= MaxPopularity) || item.Length < 1 || item.Length > MaxLength {
			return engine.Refuse("items", "item %d has popularity %g and length %d; keep popularity from 0 to %g and length from 1 to %d",
				i, item.Popularity, item.Length, MaxPopularity, int64(MaxLength))
		}
		wanted = wanted || item.Popularity > 0
	}
	if !wanted {
		return engine.Refuse("items", "every popularity is 0; give at least one item a positive popularity")
	}
	return nil
}
