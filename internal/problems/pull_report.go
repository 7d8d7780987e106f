package problems

import (
	"github.com/schedd/schedd/internal/engine/pull"
	"github.com/schedd/schedd/internal/wire"
)

// pullReport is an evaluated broadcast schedule.
type pullReport struct {
	*pullModel
	schedule pull.Plan
	servedBy []int32
	channels int
}

func (r *pullReport) writePlan(w *wire.Writer) {
	w.Key("broadcasts").Rows(len(r.schedule), func(i int) {
		b := r.schedule[i]
		w.Key("at").Int(b.At)
		w.Key("channel").Int(int64(b.Channel))
		w.Key("page").Raw(r.pages[b.Page].Raw())
	})
}

func (r *pullReport) writeStatistics(w *wire.Writer) {
	requests := r.problem.Requests
	w.Key("channels").Int(int64(r.channels))
	w.Key("responses").Marshal(r.responses())
	if r.problem.Goal == pull.Throughput {
		w.Key("missed").List(len(requests), func(i int) {
			if b := r.servedBy[i]; b == pull.Unserved || r.schedule[b].At > requests[i].Deadline {
				w.Int(int64(i))
			}
		})
	}
	ids := r.requests.Column("id")
	w.Key("assignments").Rows(len(requests), func(i int) {
		if id := ids.At(i); id.Present() {
			w.Key("request").Raw(id.Raw())
		}
		if b := r.servedBy[i]; b != pull.Unserved {
			w.Key("broadcast").Int(int64(b))
			w.Key("at").Int(r.schedule[b].At)
			w.Key("response").Int(r.schedule[b].At - requests[i].At)
		}
	})
}

func (r *pullReport) responses() Waits {
	return summariseWaits(func(yield func(int64, int64) bool) {
		for i, request := range r.problem.Requests {
			if b := r.servedBy[i]; b != pull.Unserved && !yield(r.schedule[b].At-request.At, request.Weight) {
				return
			}
		}
	}, func(slots float64) float64 { return slots })
}
