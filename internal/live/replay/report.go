package replay

import (
	"fmt"
	"io"
	"text/tabwriter"
	"time"

	"github.com/schedd/schedd/internal/input/clock"
	"github.com/schedd/schedd/internal/live"
	"github.com/schedd/schedd/internal/problem"
)

// Comparison is the result of a replay. Waits and costs are in seconds.
type Comparison struct {
	Bookings int `json:"bookings"`
	// Cancelled bookings take part, but count in no outcome.
	Cancelled int     `json:"cancelled"`
	Unit      string  `json:"unit"`
	Live      Outcome `json:"live"`
	FirstCome Outcome `json:"first_come"`
	// Hindsight is the best plan that was found with every booking known, and Bound is proven to
	// be no more than the cost of any. Without such a plan both are nil, and a warning says why.
	Hindsight *Outcome `json:"hindsight,omitzero"`
	Bound     *float64 `json:"bound,omitzero"`
	Warnings  []string `json:"warnings"`
}

// Outcome is what viewers got under one policy.
type Outcome struct {
	Served  int           `json:"served"`
	Refused int           `json:"refused"`
	Streams int           `json:"streams"`
	Waits   problem.Waits `json:"waits"`
	// Cost is the objective of a multicast request. It is nil if there are refusals, and no price for them.
	Cost *float64 `json:"cost,omitzero"`
}

func (h *History) summarise(v service) Outcome {
	o := Outcome{Streams: v.streams}
	cost, decline := float64(v.streams)*h.Settings.StreamCost.Seconds(), h.Settings.DeclineCost
	for i := range h.Bookings {
		switch b := &h.Bookings[i]; {
		case !b.stands():
		case v.starts[i] != live.Never:
			o.Served++
			cost += b.Weight * v.starts[i].Sub(b.At).Seconds()
		default:
			o.Refused++
			if decline != nil {
				cost += b.Weight * decline.Seconds()
			}
		}
	}
	if o.Refused == 0 || decline != nil {
		o.Cost = &cost
	}
	waits := func(yield func(int64, float64) bool) {
		for i := range h.Bookings {
			if b := &h.Bookings[i]; b.stands() && v.starts[i] != live.Never && !yield(int64(v.starts[i]-b.At), b.Weight) {
				return
			}
		}
	}
	o.Waits = problem.SummariseWaits(waits, func(microseconds float64) float64 { return microseconds / float64(time.Second.Microseconds()) })
	return o
}

// WriteText writes a table for people. The warnings are left to the caller.
func (c *Comparison) WriteText(out io.Writer) error {
	w := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
	fmt.Fprintf(w, "%s, %d cancelled.\n\n", problem.Counted(c.Bookings, "booking"), c.Cancelled)
	fmt.Fprintln(w, "\tserved\trefused\tstreams\tmean wait\tmedian\t95%\tlongest\tcost\tover bound")
	c.writeRow(w, "live schedule", &c.Live)
	c.writeRow(w, "first come, first served", &c.FirstCome)
	if c.Hindsight != nil {
		c.writeRow(w, "hindsight", c.Hindsight)
	}
	if c.Bound != nil {
		fmt.Fprintf(w, "\nEven with every booking known in advance, no plan costs less than %s.\n", timeText(*c.Bound))
	}
	if c.Live.Cost == nil || c.FirstCome.Cost == nil {
		fmt.Fprintln(w, "A row with refusals has a cost only if decline_cost gives them a price.")
	}
	return w.Flush()
}

func (c *Comparison) writeRow(w io.Writer, name string, o *Outcome) {
	cost, ratio := "-", "-"
	if o.Cost != nil {
		cost = timeText(*o.Cost)
	}
	if o.Cost != nil && c.Bound != nil && *c.Bound > 0 {
		ratio = fmt.Sprintf("%.2f×", *o.Cost / *c.Bound)
	}
	fmt.Fprintf(w, "%s\t%d\t%d\t%d\t%s\t%s\t%s\t%s\t%s\t%s\n", name, o.Served, o.Refused, o.Streams,
		timeText(o.Waits.Mean), timeText(o.Waits.P50), timeText(o.Waits.P95), timeText(o.Waits.Max), cost, ratio)
}

// timeText rounds down, so that a bound stays one. A total may be beyond the range of a Duration.
func timeText(seconds float64) string {
	const manyHours = 1000
	if hours := seconds / time.Hour.Seconds(); hours >= manyHours {
		return fmt.Sprintf("%dh", int64(hours))
	}
	return clock.FormatDuration(time.Duration(seconds) * time.Second)
}
