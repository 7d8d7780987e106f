package problems

import (
	"fmt"
	"slices"

	"github.com/schedd/schedd/internal/engine/allocation"
	"github.com/schedd/schedd/internal/export"
	"github.com/schedd/schedd/internal/wire"
)

// allocationReport is an evaluated allocation.
type allocationReport struct {
	*allocationModel
	groups allocation.Plan
	allocation.Evaluation
}

func (r *allocationReport) writePlan(w *wire.Writer) {
	w.Key("channels").Rows(len(r.groups), func(c int) {
		items := r.groups[c]
		w.Key("items").List(len(items), func(i int) { w.Raw(r.ids.At(int(items[i])).Raw()) })
		w.Key("period").Int(r.Periods[c])
		w.Key("popularity").Float(r.Shares[c])
	})
}

func (r *allocationReport) writeStatistics(w *wire.Writer) {
	w.Key("items").Rows(len(r.ChannelOf), func(i int) {
		w.Key("id").Raw(r.ids.At(i).Raw())
		if c := r.ChannelOf[i]; c != allocation.Unplaced {
			w.Key("channel").Int(int64(c) + 1)
			w.Key("expected_delay").Float(r.delay(int(c)))
		}
	})
}

func (r *allocationReport) delay(channel int) float64 { return float64(r.Periods[channel]) / 2 }

func (r *allocationReport) summary() string {
	return fmt.Sprintf("Expected delays run from %s to %s.", Figure(float64(slices.Min(r.Periods))/2), Figure(float64(slices.Max(r.Periods))/2))
}

func (r *allocationReport) table() export.Table {
	return export.Table{
		Header: []string{"id", "channel", "period", "expected_delay"},
		Rows: rowsOf(len(r.ChannelOf), func(i int) []export.Cell {
			c := r.ChannelOf[i]
			return []export.Cell{export.Text(r.name(i)), export.Int(c + 1), export.Int(r.Periods[c]), export.Float(r.delay(int(c)))}
		}),
	}
}

func (r *allocationReport) chart() export.Chart {
	longest := float64(slices.Max(r.Periods))
	return export.Chart{
		Title: "One cycle of each channel, for " + counted(len(r.ChannelOf), "item"),
		To:    longest, Marks: export.NumberMarks(0, longest, 1), Lanes: len(r.groups), Name: r.name, Describe: describeNumbers,
		Note: func(c int) string { return fmt.Sprintf("demand %.0f%%", 100*r.Shares[c]) },
		Bars: func(yield func(export.Bar) bool) {
			for c, items := range r.groups {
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
