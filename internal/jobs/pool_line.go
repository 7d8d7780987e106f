package jobs

import "container/list"

// standing decides which of several classes, or keys, gets the next worker.
type standing struct {
	// held counts workers.
	held int
	// since is when it came, or last took or gave up a worker.
	since uint64
}

func (s standing) before(other standing) bool {
	if s.held != other.held {
		return s.held < other.held
	}
	return s.since < other.since
}

// line is the work of one class. Its standing leaves out its spare. The pool's
// mutex guards it.
type line struct {
	standing
	class Class
	// lanes holds the keys that have work, waiting or running.
	lanes      map[string]*lane
	waiting    int
	spareTaken bool
}

// lane is the work of one key.
type lane struct {
	standing
	key     string
	waiters list.List // of *waiter
}

// permit is what a waiter holds.
type permit int

const (
	noWorker permit = iota
	poolWorker
	spareWorker
)

// waiter is one call of Pool.Run.
type waiter struct {
	line    *line
	lane    *lane
	place   *list.Element
	holds   permit
	started chan struct{}
}

func (l *line) add(key string, now uint64) *waiter {
	if l.lanes[key] == nil {
		l.lanes[key] = &lane{key: key, standing: standing{since: now}}
	}
	w := &waiter{line: l, lane: l.lanes[key], started: make(chan struct{})}
	w.place = w.lane.waiters.PushBack(w)
	l.waiting++
	return w
}

// front returns the lane whose turn it is, or nil if nothing waits.
func (l *line) front() *lane {
	var first *lane
	for _, candidate := range l.lanes {
		if candidate.waiters.Len() > 0 && (first == nil || candidate.before(first.standing)) {
			first = candidate
		}
	}
	return first
}

// start gives a worker to a lane's oldest waiter.
func (l *line) start(from *lane, worker permit, now uint64) {
	w := from.waiters.Remove(from.waiters.Front()).(*waiter)
	l.waiting--
	w.holds = worker
	l.count(w, +1, now)
	close(w.started)
}

func (l *line) remove(w *waiter, now uint64) {
	if w.holds == noWorker {
		w.lane.waiters.Remove(w.place)
		l.waiting--
	} else {
		l.count(w, -1, now)
	}
	if w.lane.held == 0 && w.lane.waiters.Len() == 0 {
		delete(l.lanes, w.lane.key)
	}
}

// count notes that a waiter took its worker, or gave it up.
func (l *line) count(w *waiter, change int, now uint64) {
	w.lane.standing = standing{held: w.lane.held + change, since: now}
	if w.holds == spareWorker {
		l.spareTaken = change > 0
	} else {
		l.standing = standing{held: l.held + change, since: now}
	}
}
