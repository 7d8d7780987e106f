package pull

import (
	"cmp"
	"context"
	"slices"

	"github.com/schedd/schedd/internal/engine"
)

// The algorithms that can be asked for by name, beside engine.Auto.
const (
	FIFO       = "fifo"
	LWF        = "lwf"
	MRF        = "mrf"
	RxW        = "rxw"
	EDF        = "edf"
	LPRounding = "lp_rounding"
	TwoSpeed   = "two_speed"
)

// Algorithms lists the names that Options.Algorithm accepts.
var Algorithms = []string{engine.Auto, FIFO, LWF, MRF, RxW, EDF, LPRounding, TwoSpeed}

// Solve schedules a problem, which it leaves unchanged.
func Solve(_ context.Context, p *Problem, o engine.Options) (Result, error) {
	if err := p.checkRange(); err != nil {
		return Result{}, err
	}
	if o.Name() != engine.Auto && o.Name() != FIFO {
		return Result{}, engine.Refuse("algorithm", "use %s", FIFO)
	}
	requests := slices.Clone(p.Requests)
	slices.SortStableFunc(requests, func(a, b Request) int { return cmp.Compare(a.At, b.At) })
	r := Result{Channels: p.Channels}
	queued := make([]bool, p.Pages)
	var queue []int
	for slot := int64(0); len(requests)+len(queue) > 0; slot++ {
		if len(queue) == 0 {
			slot = requests[0].At + 1
		}
		for ; len(requests) > 0 && requests[0].At < slot; requests = requests[1:] {
			if page := requests[0].Page; !queued[page] {
				queued[page], queue = true, append(queue, page)
			}
		}
		for channel := 1; channel <= p.Channels && len(queue) > 0; channel++ {
			r.Plan = append(r.Plan, Broadcast{At: slot, Channel: channel, Page: queue[0]})
			queued[queue[0]], queue = false, queue[1:]
		}
	}
	r.Evaluation = Evaluate(p, r.Plan)
	r.Outcome = engine.Outcome{Status: engine.Feasible, StoppedBy: engine.ByCompletion, Algorithm: FIFO, Objective: r.Evaluation.Objective}
	r.Baseline = &engine.Baseline{Algorithm: FIFO, Objective: r.Objective}
	if p.Goal == Throughput {
		for _, request := range p.Requests {
			r.Bound += float64(request.Weight)
		}
	}
	return r, nil
}
