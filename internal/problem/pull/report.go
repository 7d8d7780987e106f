package pull

import (
	"fmt"
	"strings"

	solver "github.com/schedd/schedd/internal/engine/pull"
	"github.com/schedd/schedd/internal/export"
	"github.com/schedd/schedd/internal/problem"
)

// Schedule is an evaluated broadcast schedule.
type Schedule struct {
	*model
	// Broadcasts is the plan. Its pages are indices into the request's.
	Broadcasts solver.Plan
	// ServedBy gives each request's broadcast, or solver.Unserved.
	ServedBy []int32
	channels int
	// response is 0 for a request that is never served.
	response []int64
}

// report looks each request's broadcast up once, as that misses the cache in a large plan.
func (m *model) report(plan solver.Plan, e solver.Evaluation, channels int) *Schedule {
	response := make([]int64, len(e.ServedBy))
	for i, b := range e.ServedBy {
		if b != solver.Unserved {
			response[i] = plan[b].At - m.problem.Requests[i].At
		}
	}
	return &Schedule{model: m, Broadcasts: plan, ServedBy: e.ServedBy, channels: channels, response: response}
}

// WritePlan implements problem.Report.
func (r *Schedule) WritePlan(w *export.JSONWriter) {
	w.Key("broadcasts").Rows(len(r.Broadcasts), func(i int) {
		b := r.Broadcasts[i]
		w.Key("at").Int(b.At)
		w.Key("channel").Int(int64(b.Channel))
		w.Key("page").Text(r.pages[b.Page])
	})
}

// WriteStatistics implements problem.Report.
func (r *Schedule) WriteStatistics(w *export.JSONWriter) {
	requests := r.problem.Requests
	w.Key("channels").Int(int64(r.channels))
	w.Key("responses").Marshal(r.responses())
	if r.problem.Goal == solver.Throughput {
		w.Key("missed").List(len(requests), func(i int) {
			if r.misses(i) {
				w.Int(int64(i))
			}
		})
	}
	w.Key("assignments").Rows(len(requests), func(i int) {
		if id := r.ids.JSON(i); id != nil {
			w.Key("request").Raw(id)
		}
		if b := r.ServedBy[i]; b != solver.Unserved {
			w.Key("broadcast").Int(int64(b))
			w.Key("at").Int(requests[i].At + r.response[i])
			w.Key("response").Int(r.response[i])
		}
	})
}

func (r *Schedule) misses(i int) bool {
	request := r.problem.Requests[i]
	return r.response[i] == 0 || request.At+r.response[i] > request.Deadline
}

// objective returns the schedule's objective under the user's weights.
func (r *Schedule) objective(e solver.Evaluation) float64 {
	if !r.weights.Rounded || !r.weighted() {
		return e.Objective
	}
	var total float64
	for i, response := range r.response {
		if r.problem.Goal == solver.TotalResponse {
			total += r.weights.Exact(i) * float64(response)
		} else if !r.misses(i) {
			total += r.weights.Exact(i)
		}
	}
	return total
}

func (r *Schedule) responses() problem.Waits {
	return problem.SummariseWaits(func(yield func(int64, float64) bool) {
		for i, response := range r.response {
			if response > 0 && !yield(response, r.weights.Exact(i)) {
				return
			}
		}
	}, func(slots float64) float64 { return slots })
}

// Summary implements problem.Report.
func (r *Schedule) Summary() string {
	responses := r.responses()
	return fmt.Sprintf("Mean response %s slots, longest %s.", problem.Figure(responses.Mean), problem.Figure(responses.Max))
}

// Table implements problem.Report.
func (r *Schedule) Table() export.Table {
	return export.Table{
		Header: []string{"at", "channel", "page"},
		Rows: problem.RowsOf(len(r.Broadcasts), func(i int) []export.Cell {
			b := r.Broadcasts[i]
			return []export.Cell{export.Int(b.At), export.Int(b.Channel), export.Text(r.pages[b.Page])}
		}),
	}
}

// BookingTable leaves the last three cells empty for a request that is never served.
func (r *Schedule) BookingTable() export.Table {
	return export.Table{
		Header: []string{"id", "page", "at", "weight", "served_at", "channel", "response"},
		Rows: problem.RowsOf(len(r.ServedBy), func(i int) []export.Cell {
			request := r.problem.Requests[i]
			row := []export.Cell{
				export.Text(r.ids.At(i)), export.Text(r.pages[request.Page]), export.Int(request.At), export.Float(r.given.At(i)),
			}
			if r.ServedBy[i] == solver.Unserved {
				return append(row, "", "", "")
			}
			b := r.Broadcasts[r.ServedBy[i]]
			return append(row, export.Int(b.At), export.Int(b.Channel), export.Int(r.response[i]))
		}),
	}
}

// Chart implements problem.Report.
func (r *Schedule) Chart() export.Chart {
	requests := r.problem.Requests
	c := export.Chart{
		Title: problem.Counted(len(r.Broadcasts), "broadcast") + " for " + problem.Counted(len(requests), "request") + ", by " + strings.ReplaceAll(string(r.problem.Goal), "_", " "),
		Lanes: min(r.channels, problem.FewLanes), DemandLabel: "Requests",
		Name:     func(page int) string { return r.pages[page] },
		Describe: func(from, _ float64) string { return fmt.Sprintf("slot %.0f", from+0.5) },
		Demand: func(yield func(float64, float64) bool) {
			for i := 0; i < len(requests) && yield(float64(requests[i].At), r.given.At(i)); {
				i++
			}
		},
		Bars: problem.RowsOf(len(r.Broadcasts), func(i int) export.Bar {
			b := r.Broadcasts[i]
			return export.Bar{Lane: b.Channel - 1, Series: b.Page, From: float64(b.At) - 0.5, To: float64(b.At) + 0.5}
		}),
	}
	for i, request := range requests {
		if at := float64(request.At); i == 0 {
			c.From, c.To = at-0.5, at+0.5
		} else {
			c.From, c.To = min(c.From, at-0.5), max(c.To, at+0.5)
		}
	}
	for bar := range c.Bars {
		c.Lanes, c.To = max(c.Lanes, bar.Lane+1), max(c.To, bar.To)
	}
	c.Marks = export.NumberMarks(c.From, c.To, 1)
	return c
}
