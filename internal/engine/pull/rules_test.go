package pull

import (
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/schedd/schedd/internal/engine"
	"github.com/schedd/schedd/internal/engine/enginetest"
)

// priorities returns a rule's rank of each page that somebody waits for, from its definition.
func priorities(p *Problem, rule string, served []bool, slot int64) map[int]int64 {
	ranks := map[int]int64{}
	for page := range p.Pages {
		weight, waited, longest, deadline := int64(0), int64(0), int64(0), int64(math.MaxInt64)
		for i, r := range p.Requests {
			if r.Page == page && !served[i] && r.At < slot && (p.Goal != Throughput || slot <= r.Deadline) {
				weight, waited = weight+r.Weight, waited+r.Weight*(slot-r.At)
				longest, deadline = max(longest, slot-r.At), min(deadline, r.Deadline)
			}
		}
		if longest > 0 {
			ranks[page] = map[string]int64{FIFO: longest, LWF: waited, MRF: weight, RxW: weight * longest, EDF: -deadline}[rule]
		}
	}
	return ranks
}

func TestRulesFollowTheirDefinitions(t *testing.T) {
	for seed := range uint64(16) {
		p := traffic(goals[seed%4], seed, 150, 30, 10+5*int64(seed))
		p.Channels = 1 + int(seed%3)
		for _, rule := range slices.DeleteFunc(slices.Clone(rules), func(rule string) bool { return !applies(rule, p.Goal) }) {
			plan := mustSolve(t, p, engine.Options{Algorithm: rule}).Plan
			served := make([]bool, len(p.Requests))
			for slot := range int64(130) {
				for channel := 1; channel <= p.Channels; channel++ {
					ranks := priorities(p, rule, served, slot)
					if len(ranks) == 0 {
						break
					}
					sent := plan[0]
					rank, waits := ranks[sent.Page]
					contested := len(ranks) > p.Channels-channel+1
					for _, other := range ranks {
						if !waits || contested && other > rank || sent.At != slot || sent.Channel != channel {
							t.Fatalf("seed %d, %s, slot %d: sent %+v, with ranks %v", seed, rule, slot, sent, ranks)
						}
					}
					for i, r := range p.Requests {
						served[i] = served[i] || r.Page == sent.Page && r.At < slot
					}
					plan = plan[1:]
				}
			}
			if len(plan) > 0 {
				t.Fatalf("seed %d, %s: %v serve nobody", seed, rule, plan)
			}
		}
	}
}

func TestFIFOIsWithinTwiceTheLeastMaxResponse(t *testing.T) {
	enginetest.Check(t, func(t *rapid.T) {
		p := drawProblem(t, MaxResponse)
		p.Channels = 1
		if fifo, best := mustSolve(t, p, engine.Options{Algorithm: FIFO}).Objective, bruteForce(p); fifo > 2*best {
			t.Fatalf("FIFO has %v, and the optimum is %v", fifo, best)
		}
	})
}

// The adversary of Theorem 5.1 asks again for each page that has just been sent, and
// then for n new ones.
func TestFIFOComesCloseToTwiceOnItsAdversary(t *testing.T) {
	const n = 30
	p := &Problem{Goal: MaxResponse, Channels: 1, Pages: 2 * n}
	for page := range n {
		p.Requests = append(p.Requests, Request{Page: page}, Request{Page: n + page, At: n})
		if page < n-1 {
			p.Requests = append(p.Requests, Request{Page: page, At: int64(page) + 1})
		}
	}
	// The best plan sends the page that is not asked for again first, and so each other
	// page just after its second request.
	r := mustSolve(t, p, engine.Options{})
	if r.Status != engine.Optimal || r.Objective != n || r.Baseline.Objective != 2*n-1 {
		t.Errorf("%s %v against FIFO's %v, want optimal %d against %d", r.Status, r.Objective, r.Baseline.Objective, n, 2*n-1)
	}
}
