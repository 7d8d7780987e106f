package timetable

const (
	// coarsest and finest are how many slots a mean duration has on the first and,
	// at most, on the last timeline.
	coarsest, finest = 16, 512
	// mostEchoes caps a timeline of echoes.
	mostEchoes = 1 << 14
	// mostPathSteps caps queues × slots on any timeline but the first.
	mostPathSteps = 1 << 21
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

// ladder chooses timelines that fit in room bytes. step divides the distance
// between any two starts that matter.
func (p *part) ladder(step, room int64) (l ladder) {
	var mean float64
	for _, q := range p.Queues {
		mean += float64(OnGrid(q.Duration, p.Grid)/step) / float64(len(p.Queues))
	}
	room /= int64(slotBytes + 4*len(p.durations()))
	affordable := min(room, mostPathSteps/int64(len(p.Queues)))

	size := p.ticks(step)
	if mean > 2*coarsest {
		l.exact = p.echoStarts(int(min(mostEchoes, size/2, affordable)))
	}
	if l.exact == nil && (mean <= 2*coarsest && size <= room || mean <= finest && size <= affordable) {
		l.exact = p.evenStarts(step)
	}
	for perDuration := float64(coarsest); perDuration <= finest && mean > 2*perDuration; perDuration *= 4 {
		coarse := p.snugStep(step, mean/perDuration)
		slots := p.ticks(coarse)
		if l.exact != nil && 2*slots > int64(len(l.exact)) || slots+int64(p.impatient(coarse)) > room || len(l.steps) > 0 && slots > affordable {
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
		common = gcd(common, OnGrid(q.Duration, p.Grid)/step)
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
			waste += float64(len(q.Groups)) * float64(OnGrid(q.Duration, coarse)-q.Duration)
		}
		if best == 0 || waste < least {
			best, least = coarse, waste
		}
	}
	return best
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
