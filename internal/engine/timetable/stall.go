package timetable

import (
	"math"
	"time"
)

// How much work may pass without progress, for each second of the time limit. It grows with
// the cube of the gap. At the usual limit, that is about 0.1 s for a plan within 0.3% of its
// bound, 4 s for one within 1%, and all the time from 1.5% on.
const (
	stallWorkPerCubedGap       = 1e14
	minStallWork, maxStallWork = 3e6, 3e8
	usualTimeLimit             = 10 * time.Second
	// leastStallWork is for a part that is a tiny share of its problem.
	leastStallWork = 2e6
)

const progressRatio, progressMargin = 0.9, 5e-4

// stallWatch remembers when the gap last shrank by much: to below progressRatio of what it
// was, and by more than progressMargin.
type stallWatch struct {
	// began is the meter's reading at the start. progressAt is the work from then until
	// the gap shrank to progressGap.
	began, progressAt int64
	progressGap       float64
}

func newStallWatch(spent int64) stallWatch { return stallWatch{began: spent, progressGap: math.Inf(1)} }

// stalled reports whether the gap has failed to shrink for as long as it took to get there,
// and the search has had the work that its gap and time limit allow.
func (s *partSearch) stalled() bool {
	w, gap := &s.stall, s.gap()
	work := s.Spent - w.began
	if gap < progressRatio*w.progressGap && w.progressGap-gap > progressMargin {
		w.progressAt, w.progressGap = work, gap
	}
	limit := s.options.TimeLimit
	if limit == 0 {
		limit = usualTimeLimit
	}
	allowance := min(max(gap*gap*gap*stallWorkPerCubedGap, minStallWork), maxStallWork) * limit.Seconds() * s.share
	return float64(work) > max(allowance, 2*float64(w.progressAt), leastStallWork)
}
