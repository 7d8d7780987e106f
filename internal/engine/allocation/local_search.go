package allocation

import (
	"context"
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/schedd/schedd/internal/engine/pacing"
)

// temperatures are those at which rounds of annealing start, in turn, as parts of the gap
// per channel. A round at 0 only descends.
var temperatures = [...]float64{0, 0.1, 0.5, 0.02, 2}

const (
	// Only items near a border can move cheaply, so only so many to a channel earn trials.
	trialsPerItem, itemsPerChannel = 512, 24
	// Small problems get rounds long enough to cool, and large ones still get many.
	fewestTrials, mostTrials, mostRounds = 1 << 15, 1 << 23, 60
	// A round is idle if it leaves this share of the gap.
	idleShare = 0.98
)

// annealer moves and swaps items between channels.
type annealer struct {
	items   []load
	channel assignment
	groups  []load
	// borders are the ranks whose channel differs from that of the rank before.
	// Items of like density are what channels can trade cheaply, so trials start there.
	borders []int
	random  *rand.PCG
}

// localSearch improves the best plan by rounds of simulated annealing. It stalls
// when a round at each temperature in a row has been idle.
func (s *solve) localSearch(ctx context.Context) {
	trials := min(max(trialsPerItem*min(len(s.items), itemsPerChannel*s.channels), fewestTrials), mostTrials)
	random := rand.NewPCG(s.options.Seed, 0)
	for round, idle := 0, 0; idle < len(temperatures) && round < mostRounds && !s.finished(ctx); round++ {
		gap := s.cost - s.bound
		a := s.newAnnealer(random)
		a.anneal(ctx, temperatures[round%len(temperatures)]*gap/float64(s.channels), trials)
		s.offer(LocalSearch, a.channel)
		idle++
		if s.cost-s.bound < idleShare*gap {
			idle = 0
		}
	}
}

// newAnnealer starts from a copy of the best plan.
func (s *solve) newAnnealer(random *rand.PCG) *annealer {
	groups, _ := s.groups(s.best)
	return &annealer{items: s.items, channel: slices.Clone(s.best), groups: groups, random: random}
}

// anneal cools from a temperature in stages, the last of which only descend.
func (a *annealer) anneal(ctx context.Context, temperature float64, trials int) {
	const stages, coldStages, cooling = 32, 3, 0.85 // the last warm stage has a hundredth of the first's heat
	meter := pacing.Until(ctx)
	for stage := range stages {
		if stage >= stages-coldStages {
			temperature = 0
		}
		if stage == 0 || len(a.items) < trials/stages {
			a.findBorders()
		}
		if len(a.borders) == 0 {
			return
		}
		for trial, next := 0, stage*trials/stages%len(a.borders); trial < trials/stages; trial++ {
			if !meter.Spend(1) {
				return
			}
			a.try(a.borders[next], temperature)
			next++
			if next == len(a.borders) {
				next = 0
			}
		}
		temperature *= cooling
	}
}

func (a *annealer) findBorders() {
	a.borders = a.borders[:0]
	for r := 1; r < len(a.channel); r++ {
		if a.channel[r] != a.channel[r-1] {
			a.borders = append(a.borders, r)
		}
	}
}

// try picks an item on each side of a border, and moves one to the other's
// channel or swaps the two, by the Metropolis rule.
func (a *annealer) try(border int, temperature float64) {
	// One draw makes every choice: 24 bits for each item, one each for the direction and the
	// kind of move, and the top 14 for the Metropolis rule.
	draw := a.random.Uint64()
	scales := uint64(bits.Len(uint(len(a.items)/len(a.groups))) + 3)
	// distance returns a number whose logarithm is about uniform.
	distance := func(draw uint64) int {
		digits, value := draw&63*scales>>6, draw>>6&(1<<18-1)
		return int(value & (1<<digits - 1))
	}
	i, j := border-1-distance(draw), border+distance(draw>>24)
	if i < 0 || j >= len(a.items) || a.channel[i] == a.channel[j] {
		return
	}
	if draw>>48&1 == 1 {
		i, j = j, i
	}
	from, to := a.channel[i], a.channel[j]
	sent, swap := a.items[i], draw>>49&1 == 1
	if swap {
		sent = sent.plus(a.items[j].negated())
	} else if sent.length == a.groups[from].length {
		return
	}
	rest := a.groups[from].plus(sent.negated())
	if rise := sent.cross(a.groups[to]) - sent.cross(rest); rise >= 0 {
		const hopeless, chances = 10, 1 << 14
		if rise >= hopeless*temperature || float64(draw>>50) >= chances*math.Exp(-rise/temperature) {
			return
		}
	}
	a.groups[from], a.groups[to], a.channel[i] = rest, a.groups[to].plus(sent), to
	if swap {
		a.channel[j] = from
	}
}
