package allocation

import (
	"fmt"
	"slices"

	solver "github.com/schedd/schedd/internal/engine/allocation"
	"github.com/schedd/schedd/internal/export"
	"github.com/schedd/schedd/internal/problem"
)

// Allocation is an evaluated allocation.
type Allocation struct {
	*model
	// Groups lists the items of each channel, as indices into the request's.
	Groups solver.Plan
	solver.Evaluation
}

// WritePlan implements problem.Report.
func (r *Allocation) WritePlan(w *export.JSONWriter) {
	w.Key("channels").Rows(len(r.Groups), func(c int) {
		items := r.Groups[c]
		w.Key("items").List(len(items), func(i int) { w.Raw(r.ids.JSON(int(items[i]))) })
		w.Key("period").Int(r.Periods[c])
		w.Key("popularity").Float(r.Shares[c])
	})
}

// WriteStatistics implements problem.Report.
func (r *Allocation) WriteStatistics(w *export.JSONWriter) {
	w.Key("items").Rows(len(r.ChannelOf), func(i int) {
		w.Key("id").Raw(r.ids.JSON(i))
		if c := r.ChannelOf[i]; c != solver.Unplaced {
			w.Key("channel").Int(int64(c) + 1)
			w.Key("expected_delay").Float(r.delay(int(c)))
		}
	})
}

func (r *Allocation) delay(channel int) float64 { return float64(r.Periods[channel]) / 2 }

// Summary implements problem.Report.
func (r *Allocation) Summary() string {
	return fmt.Sprintf("Expected delays run from %s to %s.", problem.Figure(float64(slices.Min(r.Periods))/2), problem.Figure(float64(slices.Max(r.Periods))/2))
}

// Table implements problem.Report.
func (r *Allocation) Table() export.Table {
	return export.Table{
		Header: []string{"id", "channel", "period", "expected_delay"},
		Rows: problem.RowsOf(len(r.ChannelOf), func(i int) []export.Cell {
			c := r.ChannelOf[i]
			return []export.Cell{export.Text(r.ids.At(i)), export.Int(c + 1), export.Int(r.Periods[c]), export.Float(r.delay(int(c)))}
		}),
	}
}

// Chart implements problem.Report.
func (r *Allocation) Chart() export.Chart {
	longest := float64(slices.Max(r.Periods))
	return export.Chart{
		Title: "One cycle of each channel, for " + problem.Counted(len(r.ChannelOf), "item"),
		To:    longest, Marks: export.NumberMarks(0, longest, 1), Lanes: len(r.Groups), Name: r.ids.At, Describe: problem.DescribeNumbers,
		Note: func(c int) string { return fmt.Sprintf("demand %.0f%%", 100*r.Shares[c]) },
		Bars: func(yield func(export.Bar) bool) {
			for c, items := range r.Groups {
				bar := export.Bar{Lane: c}
				for _, item := range items {
					bar.Series, bar.From, bar.To = int(item), bar.To, bar.To+float64(r.problem.Items[item].Length)
					if !yield(bar) {
						return
					}
				}
			}
		},
	}
}
