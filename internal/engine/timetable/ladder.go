package timetable

import (
	"slices"

	"github.com/schedd/schedd/internal/engine/arith"
)

const (
	// coarsest is how many slots a mean duration has on the first timeline.
	coarsest = 16
	// mostPathSteps caps queues × slots on any timeline but the first.
	mostPathSteps = 1 << 21
	// fewDurations is how many distinct durations a coarse timeline takes as they are.
	fewDurations = 64
	// slotBytes is about what a search keeps for each slot, beside 4 bytes for each duration.
	slotBytes = 192
)

// ladder lists the timelines of a search, each finer than the last.
type ladder struct {
	// steps are those of the coarse timelines.
	steps []int64
	// exact holds every start that an optimal plan needs, or is nil if they are too many.
	exact []int64
}

func (l ladder) empty() bool { return len(l.steps) == 0 && l.exact == nil }

// ladder chooses timelines that fit in memory, with at most finest slots to a mean
// duration, or at most so many echoes. step divides the distance between any two
// starts that matter.
func (c *campaign) ladder(step int64, finest float64, mostEchoes int64) (l ladder) {
	var mean float64
	for _, q := range c.Queues {
		mean += float64(arith.NextMultiple(q.Duration, c.Grid)/step) / float64(len(c.Queues))
	}
	durations := c.durations()
	// fitting is how many slots the memory holds, at a step to which durations are rounded.
	fitting := func(step int64) int64 {
		distinct := int64(len(durations))
		if distinct > fewDurations {
			distinct = min(distinct, (durations[distinct-1]-durations[0])/step+2)
		}
		return c.room() / (slotBytes + 4*distinct)
	}
	mostSlots := mostPathSteps / int64(len(c.Queues))
	affordable := min(fitting(1), mostSlots)

	size := c.ticks(step)
	if mean > 2*coarsest {
		l.exact = c.echoStarts(int(min(mostEchoes, size/2, affordable)), c.Meter)
	}
	if l.exact == nil && (mean <= 2*coarsest && size <= fitting(1) || mean <= finest && size <= affordable) {
		l.exact = c.evenStarts(step)
	}
	for perDuration := float64(coarsest); perDuration <= finest && mean > 2*perDuration; perDuration *= 4 {
		coarse := c.snugStep(step, mean/perDuration)
		slots := c.ticks(coarse)
		if l.exact != nil && 2*slots > int64(len(l.exact)) || slots+int64(c.impatient(coarse)) > fitting(coarse) || len(l.steps) > 0 && slots > mostSlots {
			break
		}
		l.steps = append(l.steps, coarse)
	}
	return l
}

// snugStep returns a multiple of step, about so many times as long, by which the
// durations come closest to dividing. A coarse timeline wastes the remainders.
func (p *part) snugStep(step int64, times float64) int64 {
	const tries = 48
	var common int64
	for _, q := range p.Queues {
		common = arith.GCD(common, arith.NextMultiple(q.Duration, p.Grid)/step)
	}
	for parts := max(int64(float64(common)/times/1.5), 1); float64(common/parts) > times/2.5 && parts < tries; parts++ {
		if common%parts == 0 && float64(common/parts) <= 2.5*times {
			return step * (common / parts)
		}
	}
	best, least := int64(0), 0.0
	for try := range tries {
		coarse, waste := step*max(int64(times*(0.8+0.5*float64(try)/tries)), 2), 0.0
		for _, q := range p.Queues {
			waste += float64(len(q.Groups)) * float64(arith.NextMultiple(q.Duration, coarse)-q.Duration)
		}
		if best == 0 || waste < least {
			best, least = coarse, waste
		}
	}
	return best
}

// withFewDurations returns the problem with its durations rounded, if it has many.
// Equal durations share their tables and shortcuts.
func (p *Problem) withFewDurations(round func(duration int64) int64) *Problem {
	if len(p.durations()) <= fewDurations {
		return p
	}
	rounded := *p
	rounded.Queues = slices.Clone(p.Queues)
	for i, q := range rounded.Queues {
		rounded.Queues[i].Duration = round(q.Duration)
	}
	return &rounded
}

// impatient counts the groups that cannot wait for a whole step.
func (p *part) impatient(step int64) (n int) {
	for _, q := range p.Queues {
		for _, g := range q.Groups {
			if g.Latest < g.At+step {
				n++
			}
		}
	}
	return n
}
