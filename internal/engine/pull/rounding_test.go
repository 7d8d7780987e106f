package pull

import (
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/schedd/schedd/internal/engine"
	"github.com/schedd/schedd/internal/engine/enginetest"
	"github.com/schedd/schedd/internal/engine/pacing"
)

// gapExample is that of section 6: 13 requests in each period of six slots, which
// fractions of ½, ⅓ and ⅙ in every slot meet in full.
func gapExample(periods int64) (*Problem, []share) {
	p := &Problem{Goal: Throughput, Channels: 1, Pages: 3}
	for at := range 6 * periods {
		p.Requests = append(p.Requests, Request{0, at, at + 2, 1}, Request{1, at, at + 3, 1})
		if at%6 == 0 {
			p.Requests = append(p.Requests, Request{2, at, at + 6, 1})
		}
	}
	var shares []share
	for page, amount := range []float64{1.0 / 2, 1.0 / 3, 1.0 / 6} {
		for slot := range blocksOf(p)[0].slots {
			shares = append(shares, share{airing{slot, int32(page)}, amount})
		}
	}
	return p, shares
}

func TestTheLinearProgramHasAGapOfTwelveThirteenths(t *testing.T) {
	const periods = 20
	p, shares := gapExample(periods)
	for _, r := range p.Requests {
		var received float64
		for _, s := range shares {
			if slot := int64(s.slot) + 1; int(s.page) == r.Page && r.At < slot && slot <= r.Deadline {
				received += s.amount
			}
		}
		if last := int64(shares[len(shares)-1].slot) + 1; r.Deadline <= last && received < 1-1e-9 {
			t.Errorf("the fractions give %+v only %v", r, received)
		}
	}
	if got := mustSolve(t, p, engine.Options{Algorithm: LPRounding}).Bound; got != 13*periods {
		t.Errorf("prices bound the throughput at %v, want all %d requests", got, 13*periods)
	}
	if r := mustSolve(t, p, engine.Options{}); r.Status != engine.Optimal || r.Objective != 12*periods+1 {
		t.Errorf("%s %v, want optimal %d", r.Status, r.Objective, 12*periods+1)
	}
}

func TestDependentRoundingKeepsSharesChannelsAndThreeQuarters(t *testing.T) {
	const draws = 2000
	p, shares := gapExample(5)
	b, random := blocksOf(p)[0], rand.New(rand.NewPCG(1, 1))
	counts, missed := map[airing]float64{}, 0.0
	for range draws {
		s := b.roundDependently(shares, random, &pacing.Meter{})
		for k, sent := range s {
			if counts[sent]++; k > 0 && s[k-1].slot == sent.slot {
				t.Fatalf("slot %d has two broadcasts", sent.slot)
			}
		}
		missed += b.cost(s).float()
	}
	for _, s := range shares {
		if got := counts[s.airing] / draws; math.Abs(got-s.amount) > 0.05 {
			t.Errorf("%+v was drawn with frequency %v", s, got)
		}
	}
	if met := 1 - missed/draws/float64(len(p.Requests)); met < 0.75 {
		t.Errorf("draws meet %v of the requests on average, want at least ¾", met)
	}
}

func TestLPRoundingGetsThreeQuartersOfItsBound(t *testing.T) {
	check := func(t failer, p *Problem) {
		if r := mustSolve(t, p, engine.Options{Algorithm: LPRounding}); r.Objective < 0.75*r.Bound {
			t.Fatalf("throughput %v, with a bound of %v", r.Objective, r.Bound)
		}
	}
	enginetest.Check(t, func(t *rapid.T) { check(t, drawProblem(t, Throughput)) })
	for seed := range uint64(3) {
		check(t, traffic(Throughput, seed, 600, 80, 50))
	}
}

func TestHalfWindowsMeetEveryDeadlineAtTwiceTheSpeed(t *testing.T) {
	p, shares := gapExample(10)
	b := blocksOf(p)[0]
	s := b.windowsFor(whole(1)).halfWindows(shares).doubled().followRule(EDF, nil, &pacing.Meter{})
	if missed := b.cost(s).num; missed != 0 {
		t.Errorf("%d requests are missed", missed)
	}
}

func TestTwoSpeedMatchesTheOptimumOfHalfItsChannels(t *testing.T) {
	check := func(t failer, p *Problem, best float64) {
		r := mustSolve(t, p, engine.Options{Algorithm: TwoSpeed})
		var weight float64
		for _, request := range p.Requests {
			weight += float64(request.Weight)
		}
		promised := p.Goal != Throughput || best == weight
		if promised && better(p.Goal, best, r.Objective) || r.Channels != 2*p.Channels || !strings.Contains(r.Detail, "twice") {
			t.Fatalf("%+v on %d channels; the optimum on %d is %v", r.Outcome, r.Channels, p.Channels, best)
		}
	}
	enginetest.Check(t, func(t *rapid.T) {
		p := drawProblem(t, MaxResponse, Throughput, DelayFactor)
		for i := range p.Requests {
			p.Requests[i].Weight++
		}
		check(t, p, bruteForce(p))
	})
	for _, goal := range []Goal{MaxResponse, DelayFactor} {
		p := traffic(goal, 1, 300, 25, 50)
		check(t, p, mustSolve(t, p, engine.Options{}).Bound)
	}
	p, _ := gapExample(10)
	check(t, p, float64(len(p.Requests)))
}
