package pull

// meter counts a search's work, in steps of a few nanoseconds, and pauses the
// search after every quantum of it. The zero value never pauses or stops.
type meter struct {
	spent, pausedAt int64
	// pause returns when the search may go on, or false if it must end.
	pause   func() bool
	stopped bool
}

// quantum is the work between pauses: a few milliseconds.
const quantum = 1 << 20

// spend counts work, and reports whether the search may go on.
func (m *meter) spend(work int) bool {
	m.spent += int64(work)
	if m.spent-m.pausedAt >= quantum {
		m.rest()
	}
	return !m.stopped
}

func (m *meter) rest() {
	m.pausedAt = m.spent
	m.stopped = m.stopped || m.pause != nil && !m.pause()
}
