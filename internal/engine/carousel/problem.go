package carousel

import "github.com/schedd/schedd/internal/engine"

const (
	// Idle is the Item of a run that sends nothing.
	Idle = -1
	// Unstated is the FirstPacket of a run that leaves it to the cyclic order.
	Unstated = -1
	// MaxSlots is the longest period, and the longest run, of any plan.
	MaxSlots = 1_000_000_000_000_000
	// MaxRuns is about the most runs that a solver puts in a plan. Both it and
	// MaxPlanBytes grow for a very large catalogue: see largePlanCaps.
	MaxRuns = 2_000_000
	// MaxPlanBytes is the most that a plan's runs may take when written, beyond two
	// runs for each item. It holds MaxRuns runs of items with short names.
	MaxPlanBytes = 96 << 20
)

// Problem is a catalogue and the channels to send it on.
type Problem struct {
	// Channels is from 1 to 1e6.
	Channels int
	// Items holds from 1 to 2e6 items, at least one of them with some popularity.
	Items []Item
	// MaxPeriod is hard, or engine.NoLimit.
	MaxPeriod int64
	// RunBytes, if set, is the written size of a run, which is at least 1. It makes
	// solvers keep to MaxPlanBytes.
	RunBytes func(Run) int
}

// Item is a message. One that nobody wants must still be sent.
type Item struct {
	// Popularity is from 0 to 1e15, in any unit. Cost is per packet sent, from 0 to 1e12.
	Popularity, Cost float64
	// Length is in packets, from 1 to 1e9. MaxService is a hard cap on
	// ItemStats.WorstService, or engine.NoLimit.
	Length, MaxService int64
}

// Plan repeats for ever. The runs of each channel fill the period.
type Plan struct {
	Period int64
	// Channels are at most Problem.Channels. Solvers leave out those that they do not use.
	Channels [][]Run
}

// Run is a stretch of slots that carries successive packets of one item, with
// the first following the last again.
type Run struct {
	// Item is an index into Problem.Items, or Idle.
	Item  int
	Slots int64
	// FirstPacket counts from 0, or is Unstated. Solvers state it for every item.
	FirstPacket int64
}

// Runs counts the runs on all channels.
func (p Plan) Runs() int {
	n := 0
	for _, runs := range p.Channels {
		n += len(runs)
	}
	return n
}

// Result is what Solve found.
type Result struct {
	engine.Outcome
	// Plan and Evaluation are set when the status has a plan.
	Plan       Plan
	Evaluation Evaluation
	// Conflict is set when the status is infeasible.
	Conflict *Conflict
	// AtFault lists, in ascending order, the items whose limits could not be met
	// when the status is unknown.
	AtFault []int
}

// Conflict names parts of a problem that cannot all hold. With only these items,
// each with its MaxService, and these limits, the problem is still infeasible.
type Conflict struct {
	// Items are ascending indices into Problem.Items.
	Items []int
	// Each of these says that the limit takes part.
	Channels, MaxPeriod bool
}
