package problems

import (
	"fmt"

	"github.com/schedd/schedd/internal/engine/carousel"
	"github.com/schedd/schedd/internal/export"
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

// runBytes is what writePlan writes for a run.
func (m *carouselModel) runBytes(run carousel.Run) int {
	size := len(`{"slots":},`) + digits(run.Slots)
	if run.Item != carousel.Idle {
		size += len(`"item":,"first_packet":,`) + len(m.ids.At(run.Item).Raw()) + digits(run.FirstPacket)
	}
	return size
}

func digits(n int64) int {
	count := 1
	for ; n >= 10; n /= 10 {
		count++
	}
	return count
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

func (r *carouselReport) summary() string {
	return fmt.Sprintf("Mean service time %s slots, cost %s a slot.", Figure(r.Service), Figure(r.Cost))
}

// placedRun is a run that sends something, with its place.
type placedRun struct {
	carousel.Run
	channel int
	start   int64
}

func (r *carouselReport) runs(yield func(placedRun) bool) {
	for c, runs := range r.cycle.Channels {
		var start int64
		for _, run := range runs {
			if run.Item != carousel.Idle && !yield(placedRun{Run: run, channel: c + 1, start: start}) {
				return
			}
			start += run.Slots
		}
	}
}

func (r *carouselReport) table() export.Table {
	return export.Table{
		Header: []string{"channel", "start", "slots", "item", "first_packet", "period"},
		Rows: func(yield func([]export.Cell) bool) {
			r.runs(func(run placedRun) bool {
				return yield([]export.Cell{
					export.Int(run.channel), export.Int(run.start), export.Int(run.Slots),
					export.Text(r.name(run.Item)), export.Int(run.FirstPacket), export.Int(r.cycle.Period),
				})
			})
		},
	}
}

func (r *carouselReport) chart() export.Chart {
	period := float64(r.cycle.Period)
	return export.Chart{
		Title: "One period of " + counted(r.cycle.Period, "slot") + ", for " + counted(len(r.Items), "item"),
		To:    period, Marks: export.NumberMarks(0, period, 1), Lanes: len(r.cycle.Channels), Name: r.name, Describe: describeNumbers,
		Bars: func(yield func(export.Bar) bool) {
			r.runs(func(run placedRun) bool {
				return yield(export.Bar{Lane: run.channel - 1, Series: run.Item, From: float64(run.start), To: float64(run.start + run.Slots)})
			})
		},
	}
}
