package timetable

import (
	"math"

	"github.com/schedd/schedd/internal/engine/arith"
)

const (
	// coarsest is how many slots a mean duration has on the first timeline, and each later
	// one has refinement times as many.
	coarsest, refinement = 16, 4
	// fewDurations is how many distinct durations a coarse timeline takes as they are.
	fewDurations = 64
	// A search keeps about resourceBytes for each resource, and reachBytes for each slot
	// and duration.
	resourceBytes, reachBytes = 192, 4
)

// resolution limits the timelines of one pass from coarse to fine.
type resolution struct {
	// perDuration is the most slots to a mean duration, and echoes the most echoes.
	perDuration float64
	echoes      int64
}

// firstResolution serves nearly every request. Each further pass is slower by refinement.
var firstResolution = resolution{perDuration: 512, echoes: 1 << 14}

func (r resolution) refined() resolution {
	return resolution{perDuration: r.perDuration * refinement, echoes: r.echoes * 2 * refinement}
}

// levels lists the timelines of a pass, each finer than the last.
type levels struct {
	// steps are those of the coarse timelines.
	steps []int64
	// exact holds every start that an optimal plan needs, or is nil if they are too many.
	exact []int64
}

func (l levels) empty() bool { return len(l.steps) == 0 && l.exact == nil }

// chooseLevels returns the timelines within a resolution that fit in memory. step divides
// the distance between any two starts that matter.
func (s *partSearch) chooseLevels(step int64, finest resolution) (l levels) {
	var mean float64
	for _, q := range s.Queues {
		mean += float64(arith.NextMultiple(q.Duration, s.Grid)/step) / float64(len(s.Queues))
	}
	durations := s.durations()
	// fitting is how many slots the memory holds, at a step to which durations are rounded.
	fitting := func(step int64) int64 {
		distinct := int64(len(durations))
		if distinct > fewDurations {
			distinct = min(distinct, (durations[distinct-1]-durations[0])/step+2)
		}
		return s.room() / (resourceBytes*int64(len(s.Classes)) + reachBytes*distinct)
	}
	size := s.ticks(step)
	if mean > 2*coarsest {
		l.exact = s.echoStarts(int(min(finest.echoes, size/2, fitting(1))), s.Meter)
	}
	if l.exact == nil && mean <= finest.perDuration && size <= fitting(1) {
		l.exact = s.evenStarts(step)
	}
	for perDuration := float64(coarsest); perDuration <= finest.perDuration && mean > 2*perDuration; perDuration *= refinement {
		coarse := s.snugStep(step, mean/perDuration)
		slots := s.ticks(coarse)
		if l.exact != nil && 2*slots > int64(len(l.exact)) || slots+int64(s.impatient(coarse)) > fitting(coarse) {
			break
		}
		l.steps = append(l.steps, coarse)
	}
	return l
}

// snugStep returns a multiple of step, about so many times as long, by which the
// durations come closest to dividing. A coarse timeline wastes the remainders.
func (p *part) snugStep(step int64, times float64) int64 {
	const (
		tries = 48
		// A step that divides every duration may be off by a factor of tolerance. Any other
		// is from shortest to longest times what was asked.
		tolerance, shortest, longest = 2.5, 0.8, 1.3
	)
	var common int64
	for _, q := range p.Queues {
		common = arith.GCD(common, arith.NextMultiple(q.Duration, p.Grid)/step)
	}
	for parts := max(int64(float64(common)/times/longest), 1); float64(common/parts) > times/tolerance && parts < tries; parts++ {
		if common%parts == 0 && float64(common/parts) <= tolerance*times {
			return step * (common / parts)
		}
	}
	best, least := int64(0), math.Inf(1)
	for try := range tries {
		factor := shortest + (longest-shortest)*float64(try)/tries
		coarse, waste := step*max(int64(times*factor), 2), 0.0
		for _, q := range p.Queues {
			waste += float64(len(q.Groups)) * float64(arith.NextMultiple(q.Duration, coarse)-q.Duration)
		}
		if waste < least {
			best, least = coarse, waste
		}
	}
	return best
}

// impatient counts the groups that cannot wait for a whole step.
func (p *part) impatient(step int64) (n int) {
	for _, q := range p.Queues {
		for _, g := range q.Groups {
			if g.impatient(step) {
				n++
			}
		}
	}
	return n
}
