package multicast_test

import (
	"testing"

	"github.com/schedd/schedd/internal/engine"
	"github.com/schedd/schedd/internal/engine/multicast"
)

// Section 5.1 of the paper reduces vertex cover to this problem. By its lemma 5.2,
// a 5-clique among 9 vertices, whose least cover has 4, costs m(9n−1) + 4 = 804.
func TestThePapersReductionFromVertexCoverFails(t *testing.T) {
	const n, m, clique = 9, 10, 5
	const duration, priority = n * n, 9 * m * n
	p := &multicast.Problem{
		Durations: []int64{duration}, Channels: 4*n + 1, Grid: 1, MaxStreams: engine.NoLimit, NotBefore: multicast.Whenever,
	}
	book := func(at, weight int64) {
		p.Bookings = append(p.Bookings, multicast.Booking{At: at, Weight: weight, MaxWait: engine.NoLimit, DeclineCost: engine.NoLimit})
	}
	for vertex := int64(1); vertex <= n; vertex++ {
		book(7*vertex-1, 1)
		for round := range int64(3 * m) {
			book(7*vertex+round*duration, priority)
			for early := int64(1); early <= 6; early++ {
				book(7*vertex-early+round*duration, 1)
			}
		}
	}
	var edge int64
	for a := int64(1); a <= clique; a++ {
		for b := a + 1; b <= clique; b++ {
			book(3*edge*duration, priority)
			book(7*a-2+(3*edge+1)*duration, priority)
			book(7*b-2+(3*edge+1)*duration, priority)
			edge++
		}
	}
	result, err := multicast.Solve(t.Context(), p, engine.Options{})
	if err != nil || result.Status != engine.Optimal || result.Objective >= 804 {
		t.Errorf("got %+v, %v", result.Outcome, err)
	}
	t.Logf("the optimum is %v", result.Objective)
}
