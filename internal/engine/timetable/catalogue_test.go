package timetable

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/schedd/schedd/internal/engine"
	"github.com/schedd/schedd/internal/engine/pacing"
)

// catalogue returns queues of three durations that are each booked up to three times before a tick.
func catalogue(seed uint64, queues, channels int, until int64) *Problem {
	random := rand.New(rand.NewPCG(seed, 2))
	p := &Problem{Grid: 1, MaxStreams: engine.NoLimit, Classes: []Class{{Vacancies: []Vacancy{{From: math.MinInt64, Channels: channels}}}}}
	for range queues {
		q := Queue{Duration: 20 + 5*random.Int64N(3), Pin: engine.NoLimit}
		for at := random.Int64N(until); at < until && len(q.Groups) < 3; at += 1 + random.Int64N(until) {
			q.Groups = append(q.Groups, Group{At: at, Weight: 1 + random.Int64N(2), Latest: engine.NoLimit})
		}
		p.Queues = append(p.Queues, q)
	}
	return p
}

// roughPrices solves the paths of a problem's first part under prices that rise and fall.
func roughPrices(p *Problem, seed uint64) (*paths, []int64) {
	parts, _ := split(p, &pacing.Meter{})
	m := newModel(&parts[0].Problem, parts[0].timelineAt(parts[0].evenStarts(p.Grid)), &pacing.Meter{})
	random, prices := rand.New(rand.NewPCG(seed, 3)), make([]int64, len(m.capacity))
	for r := range prices {
		prices[r] = random.Int64N(m.unit * int64(1+r/60%4*5))
	}
	paths := newPaths(m, &pacing.Meter{}, engine.Options{})
	paths.solve(prices)
	return paths, prices
}

func TestQueuesThatShareABestStartGetTheirOwnCost(t *testing.T) {
	for seed := range uint64(20) {
		p, _ := roughPrices(catalogue(seed, 60, 2, 400), seed)
		for _, i := range p.arrivals {
			slot, next := p.groups[i].slot, i
			for p.groups[next].slot == slot {
				next++
			}
			got, _ := p.startingFrom(i, next, slot+1)
			if want := byEverySlot(p, i, slot+1); got != want {
				t.Fatalf("seed %d: group %d costs %d from slot %d on, want %d", seed, i, got, slot+1, want)
			}
		}
		if len(p.bestStarts) == 0 {
			t.Fatalf("seed %d: no start was shared", seed)
		}
	}
}

func TestSharedStartsTakeBoundedMemory(t *testing.T) {
	p, _ := roughPrices(catalogue(1, 60, 2, 400), 1)
	for slope := range int64(mostTrades + 1) {
		s := scan{queue: &p.queues[0], end: int32(len(p.slots)), origin: p.starts[0], slope: slope + 1, onlyBest: true}
		if _, known := p.bestAhead(&s); !known || len(p.bestStarts) > mostTrades {
			t.Fatalf("known is %v, with %d starts kept", known, len(p.bestStarts))
		}
	}
}

func TestSamplesAverageToTheWholeChoice(t *testing.T) {
	const samples = 4
	p, prices := roughPrices(catalogue(1, 90, 2, 400), 1)
	whole, sum, use := make([]int32, len(prices)), make([]int32, len(prices)), make([]int32, len(prices))
	p.cheapest(prices, whole)
	for k := range samples {
		p.sample(k, samples, prices, use)
		for r := range use {
			sum[r] += use[r] / samples
		}
	}
	if !slices.Equal(sum, whole) {
		t.Errorf("the samples use %v, and the whole %v", sum, whole)
	}
}

// On 500 channels the waiting queues are a crowd, and their groups are enough to sample.
func TestALargeCatalogueGetsACloseBoundForLittleWork(t *testing.T) {
	p := catalogue(1, 5500, 400, 500)
	if paths, _ := roughPrices(p, 1); paths.samples() < 2 {
		t.Fatal("the queues are not sampled")
	}
	answer := mustSearch(t, p, Options{Options: engine.Options{GapLimit: 0.05, MaxWork: 2e8}})
	if cost, _, complete := p.score(answer.Streams); answer.Stop != engine.ByGapLimit || !complete || cost < answer.Bound {
		t.Errorf("stopped by %s after %d, at %d with the bound %d; complete is %v", answer.Stop, answer.Work, cost, answer.Bound, complete)
	}
}
