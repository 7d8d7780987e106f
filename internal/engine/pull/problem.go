package pull

import "github.com/schedd/schedd/internal/engine"

// Goal is what makes one plan better than another.
type Goal string

// The goals. All but Throughput are minimised, and must serve every request.
const (
	// TotalResponse is Σ weight × response.
	TotalResponse Goal = "total_response"
	// MaxResponse is the largest response.
	MaxResponse Goal = "max_response"
	// Throughput is the weight that is served by its deadline.
	Throughput Goal = "throughput"
	// DelayFactor is the largest response / (deadline − arrival).
	DelayFactor Goal = "delay_factor"
)

// NeedsDeadlines reports whether the goal reads Request.Deadline.
func (g Goal) NeedsDeadlines() bool { return g == Throughput || g == DelayFactor }

// worstCase reports whether the objective is a maximum over requests, not a sum.
func (g Goal) worstCase() bool { return g == MaxResponse || g == DelayFactor }

// MaxCost is the most that a problem's total weight × Horizon may be.
const MaxCost = 1 << 60

// Problem is a request in whole slots and whole units of weight.
type Problem struct {
	Goal Goal
	// Channels is at least 1.
	Channels int
	// Pages are numbered from 0. A page may have no requests.
	Pages int
	// Requests are in any order, and may be empty.
	Requests []Request
}

// Request is a listener who wants a page from the slot after At on.
type Request struct {
	Page int
	// At is within ±10^15. Deadline is the last slot that is on time: after At if
	// the goal needs deadlines, and otherwise ignored. Weight is at least 0, and
	// counts in the objective of TotalResponse and Throughput.
	At, Deadline, Weight int64
}

// Plan lists broadcasts. Solvers order them by slot, then channel.
type Plan []Broadcast

// Broadcast sends one page in the slot At. Channels count from 1.
type Broadcast struct {
	At            int64
	Channel, Page int
}

// Result is what Solve found. There is always a plan.
type Result struct {
	engine.Outcome
	Plan       Plan
	Evaluation Evaluation
	// Channels is how many the plan may use: the problem's, or twice that for TwoSpeed.
	Channels int
}

// Horizon returns a number of slots that holds every response in a plan that leaves
// no channel idle while a request waits. Idle time does not count.
func (p *Problem) Horizon() float64 { return float64(len(p.Requests)/p.Channels + 1) }

// CheckRange refuses a problem whose arithmetic could overflow.
func (p *Problem) CheckRange() error {
	var weight float64
	for _, r := range p.Requests {
		weight += float64(r.Weight)
	}
	if weight*p.Horizon() > MaxCost {
		return engine.Refuse("requests", "total weight × the longest possible response must stay below 2^60; use smaller weights, or split the request")
	}
	return nil
}
