package pull

import (
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/schedd/schedd/internal/engine/enginetest"
	"github.com/schedd/schedd/internal/engine/minheap"
	"github.com/schedd/schedd/internal/engine/pacing"
)

// Prices only guide a beam: under any, a wide one is exact and a narrow one is honest.
func TestBeamsHoldUnderAnyPrices(t *testing.T) {
	enginetest.Check(t, func(t *rapid.T) {
		p := drawProblem(t, TotalResponse, Throughput)
		random := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "prices"), 0))
		var least, weight int64
		for _, b := range blocksOf(p) {
			relaxed, prices := newPaths(b, &pacing.Meter{}), make([]int64, b.slots)
			for slot := range prices {
				prices[slot] = random.Int64N(12) * relaxed.unit / 2
			}
			toBeat := b.cost(b.followRule(FIFO, nil, &pacing.Meter{})).num + 1
			s, best := relaxed.searchBeam(prices, 1<<20, toBeat)
			if got := b.cost(s).num; got != best {
				t.Fatalf("a wide beam proves %d, and its schedule costs %d", best, got)
			}
			if _, bound := relaxed.searchBeam(prices, 1, toBeat); bound < 0 || bound > best || relaxed.boundAt(prices) > best*relaxed.unit {
				t.Fatalf("a bound is not from 0 to the optimum %d", best)
			}
			least, weight = least+best, weight+b.weight()
		}
		if p.Goal == Throughput {
			least = weight - least
		}
		if want := bruteForce(p); float64(least) != want {
			t.Fatalf("beams find %d, want %v", least, want)
		}
	})
}

func TestPicksListEverySubsetOnceCheapestFirst(t *testing.T) {
	enginetest.Check(t, func(t *rapid.T) {
		var p kBest
		p.reset(rapid.IntRange(1, 4).Draw(t, "size"))
		menus := rapid.SliceOfN(rapid.SliceOfN(rapid.Int64Range(-5, 5), 0, 7), 1, 3).Draw(t, "menus")
		unseen := map[[2]int]bool{}
		for id, keys := range menus {
			for k, key := range keys {
				p.offer(minheap.Item{Key: key, ID: int32(k)})
			}
			p.close(int64(id))
			for set := range 1 << len(keys) {
				if bits.OnesCount(uint(set)) == min(p.size, len(keys)) {
					unseen[[2]int{id, set}] = true
				}
			}
		}
		var costs []int64
		for cost, ok := p.least(); ok; cost, ok = p.least() {
			id, chosen := p.take(nil)
			set, sum := 0, int64(id)
			for _, k := range chosen {
				set, sum = set|1<<k, sum+menus[id][k]
			}
			if sum != cost || !unseen[[2]int{int(id), set}] {
				t.Fatalf("menu %d: %v at %d is repeated or wrong", id, chosen, cost)
			}
			delete(unseen, [2]int{int(id), set})
			costs = append(costs, cost)
		}
		if len(unseen) > 0 || !slices.IsSorted(costs) {
			t.Fatalf("costs %v, and %v never came", costs, unseen)
		}
	})
}
