package pull

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/schedd/schedd/internal/engine/pacing"
)

// lanes is the most parts that are worked on at once. It does not depend on the
// cores, so neither does the order of the work.
const lanes = 4

// quantum is the work of a lane's turn: a few milliseconds.
const quantum = 1 << 20

// job is one round's work on a part. It must leave the part sound at every pause.
type job func(p *part, e effort)

// runRound does a job on every part that wants it, and reports whether it got to the end.
// The parts are dealt to lanes. Each lane is a task that runs for a quantum of
// work at a time, on any idle core. Between quanta all stand still, and proceed says
// whether to go on.
func (s *solve) runRound(ctx context.Context, round int, wanted func(*part) bool, do job, proceed func() bool) (finished bool) {
	running := make([]*pacing.Task, min(lanes, len(s.parts)))
	stride := len(running)
	for k := range running {
		source := rand.NewPCG(0, 0)
		e := effort{round: round, random: rand.New(source), Meter: &pacing.Meter{}}
		running[k] = pacing.NewTask(e.Meter, func() {
			for i := k; i < len(s.parts) && e.Spend(1); i += stride {
				if p := &s.parts[i]; wanted(p) {
					source.Seed(s.options.Seed, uint64(i)<<8+uint64(round))
					do(p, e)
					e.Spend(jobWork)
				}
			}
		})
		defer running[k].Abandon()
	}

	for first := true; len(running) > 0; first = false {
		if !first && (ctx.Err() != nil || !proceed()) {
			return false
		}
		s.options.Each(len(running), func(k int) { running[k].Turn(ctx, quantum) })
		s.quanta += len(running)
		s.tally()
		running = slices.DeleteFunc(running, (*pacing.Task).Ended)
	}
	return true
}

func always() bool { return true }
