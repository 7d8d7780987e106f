package carousel

import "context"

// checkEvery is how many runs, pieces or items a loop takes between looks at its context.
const checkEvery = 1 << 14

// meter ends a search when it has done so much work, or its context ends. A unit
// of work takes some nanoseconds.
type meter struct {
	ctx       context.Context
	left      int64
	unchecked int64
}

// spend counts work, and reports whether the search may go on.
func (m *meter) spend(work int64) bool {
	m.left -= work
	if m.unchecked += work; m.unchecked > 4*checkEvery {
		if m.unchecked = 0; m.ctx.Err() != nil {
			m.left = -1
		}
	}
	return m.left >= 0
}
