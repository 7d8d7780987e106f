package pull

import (
	"fmt"
	"iter"
	"math/rand/v2"
	"runtime/debug"
)

// lanes is the most parts that are worked on at once. It does not depend on the
// cores, so neither does the order of the work.
const lanes = 4

// job is one round's work on a part. It must leave the part sound at every pause.
type job func(p *part, e effort)

// sweep does a job on every part that wants it, and reports whether it got to the end.
// The parts are dealt to lanes. Each lane is a coroutine that runs for a quantum of
// work at a time, on any idle core. Between quanta all stand still, and proceed says
// whether to go on.
func (s *solve) sweep(round int, wanted func(*part) bool, do job, proceed func() bool) (finished bool) {
	type lane struct {
		meter
		resume func() (struct{}, bool)
		ended  bool
	}
	running := make([]lane, min(lanes, len(s.parts)))
	for k := range running {
		l := &running[k]
		var stop func()
		l.resume, stop = iter.Pull(func(yield func(struct{}) bool) {
			defer keepStack()
			l.pause = func() bool { return s.ctx.Err() == nil && yield(struct{}{}) && s.ctx.Err() == nil }
			source := rand.NewPCG(0, 0)
			e := effort{round, rand.New(source), &l.meter}
			for i := k; i < len(s.parts) && l.spend(1); i += len(running) {
				if p := &s.parts[i]; wanted(p) {
					source.Seed(s.options.Seed, uint64(i)<<8+uint64(round))
					do(p, e)
					l.spend(workPerJob)
				}
			}
		})
		defer stop()
	}

	for active := make([]*lane, 0, lanes); ; {
		active = active[:0]
		for k := range running {
			if running[k].stopped {
				return false
			}
			if !running[k].ended {
				active = append(active, &running[k])
			}
		}
		if len(active) == 0 {
			return true
		}
		if active[0].spent > 0 && !proceed() {
			return false
		}
		s.options.Each(len(active), func(k int) {
			_, paused := active[k].resume()
			active[k].ended = !paused
		})
		s.quanta += len(active)
		s.tally()
	}
}

// workPerJob stands for what a job allocates before it counts any work.
const workPerJob = 200

func always() bool { return true }

// keepStack, when deferred, adds to a panic the coroutine's stack, which would be lost.
func keepStack() {
	if cause := recover(); cause != nil {
		panic(fmt.Sprintf("%v\n%s", cause, debug.Stack()))
	}
}
