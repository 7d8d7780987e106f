package problems

import (
	"github.com/schedd/schedd/internal/engine/carousel"
	"github.com/schedd/schedd/internal/wire"
)

// carouselReport is an evaluated carousel.
type carouselReport struct {
	*carouselModel
	cycle carousel.Plan
	carousel.Evaluation
}

func (r *carouselReport) writePlan(w *wire.Writer) {
	w.Key("period").Int(r.cycle.Period)
	w.Key("channels").Rows(len(r.cycle.Channels), func(c int) {
		runs := r.cycle.Channels[c]
		w.Key("runs").Rows(len(runs), func(i int) {
			run := runs[i]
			if run.Item == carousel.Idle {
				w.Key("slots").Int(run.Slots)
				return
			}
			w.Key("item").Raw(r.ids.At(run.Item).Raw())
			w.Key("slots").Int(run.Slots)
			w.Key("first_packet").Int(run.FirstPacket)
		})
	})
}

func (r *carouselReport) writeStatistics(w *wire.Writer) {
	w.Key("mean_service").Float(r.Service)
	w.Key("cost").Float(r.Cost)
	w.Key("items").Rows(len(r.Items), func(i int) {
		item := r.Items[i]
		w.Key("id").Raw(r.ids.At(i).Raw())
		w.Key("repetitions").Int(item.Repetitions)
		w.Key("mean_interval").Float(item.MeanInterval)
		w.Key("mean_service").Float(item.MeanService)
		w.Key("worst_service").Int(item.WorstService)
	})
}
