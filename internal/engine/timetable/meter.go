package timetable

// meter counts a search's work, in units of a few nanoseconds, and gives its owner
// regular chances to suspend or stop it. The zero value never does.
type meter struct {
	work int64
	// pause, if set, is called once work reaches pauseAt, and reports whether to go on.
	pause   func() bool
	pauseAt int64
	stopped bool
}

// proceed reports whether the search may go on. Once false, it stays false.
func (m *meter) proceed() bool {
	if m.work >= m.pauseAt && m.pause != nil && !m.stopped {
		m.stopped = !m.pause()
	}
	return !m.stopped
}
