package carousel

import (
	"fmt"

	solver "github.com/schedd/schedd/internal/engine/carousel"
	"github.com/schedd/schedd/internal/export"
	"github.com/schedd/schedd/internal/problem"
)

// Carousel is an evaluated carousel.
type Carousel struct {
	*model
	// Cycle is one period. Its items are indices into the request's.
	Cycle solver.Plan
	solver.Evaluation
}

// WritePlan implements problem.Report.
func (r *Carousel) WritePlan(w *export.JSONWriter) {
	w.Key("period").Int(r.Cycle.Period)
	w.Key("channels").Rows(len(r.Cycle.Channels), func(c int) {
		runs := r.Cycle.Channels[c]
		w.Key("runs").Rows(len(runs), func(i int) {
			run := runs[i]
			if run.Item == solver.Idle {
				w.Key("slots").Int(run.Slots)
				return
			}
			w.Key("item").Raw(r.ids.JSON(run.Item))
			w.Key("slots").Int(run.Slots)
			w.Key("first_packet").Int(run.FirstPacket)
		})
	})
}

// runBytes is what WritePlan writes for a run.
func (m *model) runBytes(run solver.Run) int {
	size := len(`{"slots":},`) + digits(run.Slots)
	if run.Item != solver.Idle {
		size += len(`"item":,"first_packet":,`) + len(m.ids.JSON(run.Item)) + digits(run.FirstPacket)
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

// WriteStatistics implements problem.Report.
func (r *Carousel) WriteStatistics(w *export.JSONWriter) {
	w.Key("mean_service").Float(r.Service)
	w.Key("cost").Float(r.Cost)
	w.Key("items").Rows(len(r.Items), func(i int) {
		item := r.Items[i]
		w.Key("id").Raw(r.ids.JSON(i))
		w.Key("repetitions").Int(item.Repetitions)
		w.Key("mean_interval").Float(item.MeanInterval)
		w.Key("mean_service").Float(item.MeanService)
		w.Key("worst_service").Int(item.WorstService)
	})
}

// Summary implements problem.Report.
func (r *Carousel) Summary() string {
	return fmt.Sprintf("Mean service time %s slots, cost %s a slot.", problem.Figure(r.Service), problem.Figure(r.Cost))
}

// placedRun is a run that sends something, with its place.
type placedRun struct {
	solver.Run
	channel int
	start   int64
}

func (r *Carousel) runs(yield func(placedRun) bool) {
	for c, runs := range r.Cycle.Channels {
		var start int64
		for _, run := range runs {
			if run.Item != solver.Idle && !yield(placedRun{Run: run, channel: c + 1, start: start}) {
				return
			}
			start += run.Slots
		}
	}
}

// Table implements problem.Report.
func (r *Carousel) Table() export.Table {
	return export.Table{
		Header: []string{"channel", "start", "slots", "item", "first_packet", "period"},
		Rows: func(yield func([]export.Cell) bool) {
			r.runs(func(run placedRun) bool {
				return yield([]export.Cell{
					export.Int(run.channel), export.Int(run.start), export.Int(run.Slots),
					export.Text(r.ids.At(run.Item)), export.Int(run.FirstPacket), export.Int(r.Cycle.Period),
				})
			})
		},
	}
}

// Chart implements problem.Report.
func (r *Carousel) Chart() export.Chart {
	period := float64(r.Cycle.Period)
	return export.Chart{
		Title: "One period of " + problem.Counted(r.Cycle.Period, "slot") + ", for " + problem.Counted(len(r.Items), "item"),
		To:    period, Marks: export.NumberMarks(0, period, 1), Lanes: len(r.Cycle.Channels), Name: r.ids.At, Describe: problem.DescribeNumbers,
		Bars: func(yield func(export.Bar) bool) {
			r.runs(func(run placedRun) bool {
				return yield(export.Bar{Lane: run.channel - 1, Series: run.Item, From: float64(run.start), To: float64(run.start + run.Slots)})
			})
		},
	}
}
