package problems

import (
	"fmt"
	"strings"

	"github.com/schedd/schedd/internal/engine/pull"
	"github.com/schedd/schedd/internal/export"
	"github.com/schedd/schedd/internal/wire"
)

// pullReport is an evaluated broadcast schedule.
type pullReport struct {
	*pullModel
	schedule pull.Plan
	servedBy []int32
	channels int
	// response is 0 for a request that is never served.
	response []int64
}

// report looks each request's broadcast up once, as that misses the cache in a large plan.
func (m *pullModel) report(plan pull.Plan, e pull.Evaluation, channels int) *pullReport {
	response := make([]int64, len(e.ServedBy))
	for i, b := range e.ServedBy {
		if b != pull.Unserved {
			response[i] = plan[b].At - m.problem.Requests[i].At
		}
	}
	return &pullReport{pullModel: m, schedule: plan, servedBy: e.ServedBy, channels: channels, response: response}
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
			if r.misses(i) {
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
			w.Key("at").Int(requests[i].At + r.response[i])
			w.Key("response").Int(r.response[i])
		}
	})
}

func (r *pullReport) misses(i int) bool {
	request := r.problem.Requests[i]
	return r.response[i] == 0 || request.At+r.response[i] > request.Deadline
}

// objective returns the schedule's objective under the user's weights.
func (r *pullReport) objective(e pull.Evaluation) float64 {
	if !r.weights.rounded || !r.weighted() {
		return e.Objective
	}
	var total float64
	for i, response := range r.response {
		if r.problem.Goal == pull.TotalResponse {
			total += r.weights.exact(i) * float64(response)
		} else if !r.misses(i) {
			total += r.weights.exact(i)
		}
	}
	return total
}

func (r *pullReport) responses() Waits {
	return summariseWaits(func(yield func(int64, float64) bool) {
		for i, response := range r.response {
			if response > 0 && !yield(response, r.weights.exact(i)) {
				return
			}
		}
	}, func(slots float64) float64 { return slots })
}

func (r *pullReport) summary() string {
	responses := r.responses()
	return fmt.Sprintf("Mean response %s slots, longest %s.", Figure(responses.Mean), Figure(responses.Max))
}

func (r *pullReport) table() export.Table {
	return export.Table{
		Header: []string{"at", "channel", "page"},
		Rows: rowsOf(len(r.schedule), func(i int) []export.Cell {
			b := r.schedule[i]
			return []export.Cell{export.Int(b.At), export.Int(b.Channel), export.Text(r.pages[b.Page].Text())}
		}),
	}
}

// bookingTable leaves the last three cells empty for a request that is never served.
func (r *pullReport) bookingTable() export.Table {
	ids, weights := r.requests.Column("id"), r.requests.Column("weight")
	return export.Table{
		Header: []string{"id", "page", "at", "weight", "served_at", "channel", "response"},
		Rows: rowsOf(len(r.servedBy), func(i int) []export.Cell {
			request := r.problem.Requests[i]
			row := []export.Cell{
				export.Text(ids.At(i).Text()), export.Text(r.pages[request.Page].Text()), export.Int(request.At), export.Float(weights.At(i).Float()),
			}
			if r.servedBy[i] == pull.Unserved {
				return append(row, "", "", "")
			}
			b := r.schedule[r.servedBy[i]]
			return append(row, export.Int(b.At), export.Int(b.Channel), export.Int(r.response[i]))
		}),
	}
}

func (r *pullReport) chart() export.Chart {
	requests, weights := r.problem.Requests, r.requests.Column("weight")
	c := export.Chart{
		Title: counted(len(r.schedule), "broadcast") + " for " + counted(len(requests), "request") + ", by " + strings.ReplaceAll(string(r.problem.Goal), "_", " "),
		Lanes: min(r.channels, fewLanes), DemandLabel: "Requests",
		Name:     func(page int) string { return r.pages[page].Text() },
		Describe: func(from, _ float64) string { return fmt.Sprintf("slot %.0f", from+0.5) },
		Demand: func(yield func(float64, float64) bool) {
			for i := 0; i < len(requests) && yield(float64(requests[i].At), weights.At(i).Float()); {
				i++
			}
		},
		Bars: rowsOf(len(r.schedule), func(i int) export.Bar {
			b := r.schedule[i]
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
