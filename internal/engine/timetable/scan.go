package timetable

// scan is a search through the slots [slot, end) for a start of a queue whose price, plus
// slope × its wait since origin, is below limit.
type scan struct {
	queue                *modelQueue
	slot, end            int32
	origin, slope, limit int64
	// onlyBest says that the caller wants the cheapest start alone, so that those which
	// improve on one another need not all be returned. lowest is then the last one's cost.
	onlyBest bool
	lowest   int64
	// probes counts the prices looked at.
	probes int64
}

const (
	// shortestRun is how many slots are sooner read one by one than ruled out together.
	shortestRun = 32
	// shortestWait is how many slots a scan must have for onlyBest to be worth deciding.
	shortestWait = 8
)

// nextCheaper returns the next start that a scan seeks, on its cheapest class, and moves the
// scan past it. If there is none, the slot is noSlot and the scan is at its end.
//
// All starts in a run of slots cover what lies between the run's last slot and the reach of
// its first. As no price is negative, that is a floor under each one's price. So the scan
// gallops over runs whose floor is too high, and reads only the others.
func (p *paths) nextCheaper(s *scan) (slot, class int32, price int64) {
	q, run := s.queue, int32(shortestRun)
	for s.slot < s.end {
		room := s.limit - s.slope*(p.starts[s.slot]-s.origin)
		if room <= 0 {
			break
		}
		s.probes += probesPerRun
		stop := min(s.slot+run, s.end)
		if stop-s.slot > 1 && p.floor(q, s.slot, stop-1) >= room {
			s.slot, run = stop, 2*run
			continue
		}
		if run > shortestRun {
			run /= 2
			continue
		}
		found := p.read(s, stop)
		if found == noSlot {
			s.slot = stop
			continue
		}
		open := p.nextOpen(q, found)
		price, class = p.cheapestClass(q, found, q.reach[found], p.starts[found])
		switch cost := s.slope * (p.starts[found] - s.origin); {
		case s.onlyBest && (open > found || price != s.lowest-cost):
			// The best of the run is not allowed, so every start must be looked at.
			s.onlyBest = false
		case s.onlyBest:
			s.slot = stop
			return found, class, price
		case open > found:
			s.slot = open
		case price < s.limit-cost:
			s.slot = found + 1
			return found, class, price
		default:
			s.slot = found + 1
		}
	}
	s.slot = s.end
	return noSlot, 0, 0
}

// floor returns a floor under the price of every start in the slots first to last.
func (p *paths) floor(q *modelQueue, first, last int32) int64 {
	least := int64(unreachable)
	for _, class := range q.classes {
		if first < p.classEnd[class] {
			least = min(least, p.cover(last, q.reach[first], class))
		}
	}
	return least
}

// read returns the first slot before stop that meets the scan's limit, or under onlyBest the
// cheapest; or noSlot. It looks at prices alone. This is the search's innermost loop.
func (p *paths) read(s *scan, stop int32) (found int32) {
	from, origin, slope, limit := s.slot, s.origin, s.slope, s.limit
	found = noSlot
	for _, class := range s.queue.classes {
		if from >= p.classEnd[class] {
			continue
		}
		before, reach := p.before[class], s.queue.reach[from:stop]
		own, starts := before[from:stop][:len(reach)], p.starts[from:stop][:len(reach)]
		for k, end := range reach {
			cost := before[end] - own[k] + slope*(starts[k]-origin)
			if cost >= limit {
				continue
			}
			found = from + int32(k)
			if !s.onlyBest {
				stop = found
				break
			}
			limit = cost
		}
		s.probes += int64(stop - from)
	}
	s.lowest = limit
	return found
}

// cheapestClass returns the least price of a stream over the slots [t, reach), among the
// classes that can take it at a tick; or unreachable.
func (p *paths) cheapestClass(q *modelQueue, t, reach int32, tick int64) (least int64, best int32) {
	least = unreachable
	for _, class := range q.classes {
		if price := p.cover(t, reach, class); price < least && p.fits(q, p.resource(t, class), tick) {
			least, best = price, class
		}
	}
	return least, best
}

// cover returns the price of a channel of a class over the slots [from, to).
func (p *paths) cover(from, to, class int32) int64 {
	return p.before[class][to] - p.before[class][from]
}

// trade is a way to weigh waiting against price: that of a duration, at so much for each tick.
type trade struct {
	duration, slope int64
}

// bestStart is the best start for a trade, among all from some slot on.
type bestStart struct {
	from, slot int32
	price      int64
}

// mostTrades bounds the memory of bestAhead. Where weights differ, nearly every run of a queue's
// groups is a trade of its own.
const mostTrades = 1 << 16

// bestAhead returns the best start that a scan would find if it had no end and no limit. In a
// large catalogue many queues ask just that, so the answer is kept until its slot has passed or
// the prices change. It is not known for a short scan, or a queue with rules of its own.
func (p *paths) bestAhead(s *scan) (best bestStart, known bool) {
	q := s.queue
	if !s.onlyBest || s.end-s.slot < 2*shortestRun || q.windows != nil || len(q.classes) < int(p.classes) {
		return bestStart{}, false
	}
	key := trade{duration: q.duration, slope: s.slope}
	if best, known = p.bestStarts[key]; known && best.from <= s.slot && s.slot <= best.slot {
		return best, true
	}
	best = bestStart{from: s.slot, slot: noSlot}
	endless := *s
	endless.end, endless.limit = int32(len(p.slots)), unreachable
	for endless.slot < endless.end {
		if t, _, price := p.nextCheaper(&endless); t != noSlot {
			best.slot, best.price = t, price
			endless.limit = price + s.slope*(p.starts[t]-s.origin)
		}
	}
	if len(p.bestStarts) >= mostTrades {
		clear(p.bestStarts)
	}
	s.probes, p.bestStarts[key] = endless.probes, best
	return best, true
}
