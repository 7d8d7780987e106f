package timetable

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/schedd/schedd/internal/engine"
)

func TestIdleTimeTakesNoWork(t *testing.T) {
	for _, streamCost := range []int64{0, 3} {
		random := rand.New(rand.NewPCG(1, 2))
		p := Problem{Grid: 1, StreamCost: streamCost, MaxStreams: Unlimited, Vacancies: []Vacancy{{From: math.MinInt64, Channels: 2}}}
		for range 6 {
			q := Queue{Duration: 2 + random.Int64N(4), Pin: Never}
			for at := random.Int64N(9); at < 80; at += 1 + random.Int64N(9) {
				q.Groups = append(q.Groups, Group{At: at, Weight: 1, Latest: Never})
			}
			p.Queues = append(p.Queues, q)
		}
		near := Search(t.Context(), delayed(p, 40, 100), Brief{Known: Never}, engine.Options{})
		far := Search(t.Context(), delayed(p, 40, 1e9), Brief{Known: Never}, engine.Options{})
		if far.Stop != engine.ByProof || far.Bound != near.Bound || far.Work > near.Work*5/4 {
			t.Errorf("stream cost %d: with a long pause, %s at %d after %d; with a short one, %s at %d after %d",
				streamCost, far.Stop, far.Bound, far.Work, near.Stop, near.Bound, near.Work)
		}
	}
}
