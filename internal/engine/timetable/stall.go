package timetable

import (
	"math"
	"time"
)

// How much work may pass without progress, for each second of the time limit. The wider the
// gap, the longer a search holds on: at the usual limit of ten seconds, from about 0.1 s
// for a plan that is all but optimal, to about half the limit.
const (
	stallWorkPerGap               = 2e9
	minStallWork, maxStallWork    = 3e6, 1e8
	usualTimeLimit                = 10 * time.Second
	leastStallWork                = 2e6
	progressRatio, progressMargin = 0.9, 5e-4
)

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
	allowance := min(max(gap*stallWorkPerGap, minStallWork), maxStallWork) * limit.Seconds() * s.share
	return float64(work) > max(allowance, 2*float64(w.progressAt), leastStallWork)
}
