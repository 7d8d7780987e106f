package lineflow

// salvageWork is how many nodes salvage may visit for repairs.
const salvageWork = 1 << 19

// salvage returns potentials for the full graph after the clock has ended: those
// of the unfinished state, which may be nil, if they can be repaired quickly and
// cost less than safe.
func (s *state) salvage(full *graph, safe []int32) []int32 {
	if s == nil {
		return safe
	}
	x, guide := s.counts(), make([]int32, full.last+1)
	next := int32(0)
	for k, at := range full.At {
		guide[k+1] = guide[k]
		if next < s.last && s.At[next] == at {
			guide[k+1] += x[next+1] - x[next]
			next++
		}
	}
	// A clock on an ended context stops once it has worked off its credit.
	grace := &clock{ctx: s.clock.ctx, work: -salvageWork}
	if repaired, _ := full.fit(guide, postpone, grace); repaired != nil && full.cost(repaired) < full.cost(safe) {
		return repaired
	}
	return safe
}

// cost returns the travel and the prices under potentials that keep the limits.
// It is a float because such potentials may choose far more points than is wise.
func (g *graph) cost(x []int32) float64 {
	var weight, travel int64
	for k := range g.last - 1 {
		if weight += g.Weight[k]; x[k+1] > x[k] {
			weight = 0
		}
		travel += weight * (g.At[k+1] - g.At[k])
	}
	return float64(travel) + float64(g.Price)*float64(x[g.last]-x[0])
}
