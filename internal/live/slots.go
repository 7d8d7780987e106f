package live

import "time"

// sight is how far and how finely the planner looks ahead.
type sight struct {
	// streams is the horizon, in lengths of the usual stream.
	streams float64
	// A slot is at most 1/growth as long as it is distant, or one step of the grid.
	growth float64
}

var (
	usualSight = sight{streams: 3, growth: 12}
	// thinSight is for demand that is mostly chance. Detail in the distance then buys nothing, and
	// takes several times the work.
	thinSight = sight{streams: 2, growth: 4}
)

const (
	// thinAudience is the number of requests for each stream that the channels could show, below
	// which demand is thin.
	thinAudience = 3
	// mostArcs bounds the look-ahead's memory, at 8 bytes each. A title has one for each pair of slots.
	mostArcs = 4_000_000
)

// slotsFrom returns the starts that the planner weighs, and then the horizon. With thousands of
// titles they thin out sooner.
func (f *forecast) slotsFrom(notBefore Instant, r *rules) []Instant {
	const leastSteps = 12
	hold, s := f.usualHold(r), usualSight
	if f.usualRate*hold.Seconds() < thinAudience*f.meanWeight*float64(r.Channels) {
		s = thinSight
	}
	horizon := max(time.Duration(s.streams*float64(hold)).Truncate(time.Second), leastSteps*r.Grid, 2*longestPause)
	for growth := s.growth; ; growth /= 2 {
		slots := r.thinningSlots(notBefore, horizon, growth)
		if len(r.Titles)*len(slots)*len(slots)/2 <= mostArcs || growth < 1 {
			return slots
		}
	}
}

// usualHold returns how long a stream keeps its channel, on average over the requests.
func (f *forecast) usualHold(r *rules) time.Duration {
	var usual float64
	for i := range r.Titles {
		share := f.shares[i]
		if f.usualRate == 0 {
			share = 1 / float64(len(r.Titles))
		}
		usual += share * float64(r.hold(&r.Titles[i]))
	}
	return time.Duration(usual)
}

// thinningSlots returns every point of the grid at first, and fewer with distance. The distant ones
// are round times, so that the next plan weighs them too, and streams that are well placed stay put.
func (r *rules) thinningSlots(notBefore Instant, horizon time.Duration, growth float64) []Instant {
	const finest = 1000
	slots := []Instant{r.onGrid(notBefore)}
	step := r.Grid
	for t := slots[0]; t.Sub(slots[0]) < horizon; {
		for step < horizon/finest || float64(2*step)*growth <= float64(t.Sub(slots[0])) {
			step *= 2
		}
		next := t + 1
		if step > r.Grid {
			length := Instant(0).Add(step)
			next = (t/length + 1) * length
		}
		t = r.onGrid(next)
		slots = append(slots, t)
	}
	return slots
}
