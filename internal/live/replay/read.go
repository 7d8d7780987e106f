package replay

import (
	"maps"
	"math"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/getkin/kin-openapi/openapi3"

	"github.com/schedd/schedd/api"
	"github.com/schedd/schedd/internal/input"
	"github.com/schedd/schedd/internal/input/table"
	"github.com/schedd/schedd/internal/live"
	"github.com/schedd/schedd/internal/problem"
	"github.com/schedd/schedd/internal/problem/multicast"
)

// SolveOnly are the fields of a multicast request that a live schedule does not have.
var SolveOnly = []string{"max_streams", "not_before", "hint", "algorithm"}

// Layout is that of multicast bookings, with the columns that only a history has.
func Layout() table.Layout {
	layout := multicast.Kind.Layout
	layout.Fields = append(slices.Clone(layout.Fields),
		table.Field{Name: "booked_at", Kind: table.Time, Aliases: "booked,booked on,created,created at,ordered at"},
		table.Field{Name: "cancelled_at", Kind: table.Time, Aliases: "canceled at,cancelled on,canceled on"},
		table.Field{Name: "firm"},
	)
	return layout
}

// Shape is the contract's MulticastRequest, with notice and the columns of Layout.
var Shape = sync.OnceValue(func() *input.Shape {
	request, booking := *api.Schema("MulticastRequest"), *api.Schema("Booking")
	request.Properties, booking.Properties = maps.Clone(request.Properties), maps.Clone(booking.Properties)
	booking.Properties["booked_at"], booking.Properties["cancelled_at"] = booking.Properties["at"], booking.Properties["at"]
	booking.Properties["firm"] = openapi3.NewOneOfSchema(openapi3.NewBoolSchema(), openapi3.NewStringSchema()).NewRef()
	bookings := *request.Properties["bookings"].Value
	bookings.Items = booking.NewRef()
	request.Properties["bookings"], request.Properties["notice"] = bookings.NewRef(), request.Properties["turnaround"]
	return input.Compile(&request)
})

// reader turns a multicast request, and what else its document holds, into a History.
type reader struct {
	*multicast.Request
	root input.Object
	// times reads the fields that the request lacks.
	times *problem.TimeDecoder
}

// Read converts a document of Shape. Bad input gives a *input.Error.
func Read(doc *input.Document) (*History, error) {
	request, warnings, err := multicast.ReadRequest(doc)
	if err != nil {
		return nil, err
	}
	root := doc.Root()
	rows := root.List("bookings")
	r := reader{Request: request, root: root}
	r.times = problem.NewTimeDecoder(doc, root.Value("max_wait"), rows.Column("at"), rows.Column("booked_at"), rows.Column("cancelled_at"))
	r.checkFields()
	if err := doc.Err(); err != nil {
		return nil, err
	}
	h := &History{Settings: r.settings(), Zone: r.times.Zone, Outages: r.outages(), Search: problem.DecodeOptions(root)}
	for i := 0; i < rows.Len() && !doc.Full(); i++ {
		h.Bookings = append(h.Bookings, r.booking(i, rows.Row(i)))
	}
	if !rows.Column("booked_at").Used() {
		doc.Warn("There is no booked_at column, so each booking is made at its own time, with no warning to the planner.")
	}
	if err := doc.Err(); err != nil {
		return nil, err
	}
	h.Warnings = input.JoinWarnings(doc.Warnings(), warnings)
	// Opening a schedule checks the settings, here where a fault can still be named by its flag.
	_, err = h.open()
	return h, err
}

func (r *reader) checkFields() {
	for _, name := range SolveOnly {
		if r.root.Has(name) || r.root.Value(name).Present() {
			r.root.Value(name).Reject("a live schedule has no %s; leave it out", name)
		}
	}
	if r.MaxWait == nil {
		r.root.Value("max_wait").Reject("max_wait is missing; give the longest wait to promise, such as 45m")
	}
	if r.Bookings.Len() == 0 {
		r.root.List("bookings").Reject("there are no bookings to replay")
	}
	if r.Clock.Numbers && r.Clock.Unit == 0 {
		r.root.Value("unit").Reject("the times are bare numbers, and a live schedule runs by the clock; say whether they are seconds, minutes or hours")
	}
}

// microseconds converts the steps of a clock. Times that are numbers count from 1970, as Unix time does.
func microseconds(c problem.Clock, steps int64) int64 {
	if !c.Numbers {
		return steps
	}
	// What is beyond the range of a Duration stays beyond that of a schedule, which refuses it.
	const most = float64(math.MaxInt64 / int64(time.Microsecond) / 100 * 99)
	return int64(math.Round(min(max(float64(steps)/float64(c.StepsPerUnit())*float64(c.Unit.Microseconds()), -most), most)))
}

func (r *reader) instant(t problem.Time) live.Instant {
	return live.Instant(microseconds(r.Clock, int64(t)))
}

func (r *reader) duration(d problem.Duration) time.Duration {
	return problem.Duration(microseconds(r.Clock, int64(d))).Elapsed()
}

func (r *reader) instantOr(v input.Value, absent live.Instant) live.Instant {
	if !v.Present() {
		return absent
	}
	return live.Instant(microseconds(r.times.Clock, int64(r.times.Time(v))))
}

func (r *reader) settings() live.Settings {
	streamCost := min(r.StreamCost*max(r.Clock.Unit, time.Second).Seconds(), 2*live.MaxDuration.Seconds())
	s := live.Settings{
		Channels: r.Channels, Grid: live.DefaultGrid, Timezone: r.times.Zone.String(), Turnaround: r.duration(r.Turnaround),
		StreamCost: time.Duration(streamCost * float64(time.Second)).Round(time.Millisecond),
		MaxWait:    r.duration(*r.MaxWait), Notice: live.DefaultNotice,
	}
	if r.Grid > 0 {
		s.Grid = r.duration(r.Grid)
	}
	if notice := r.root.Value("notice"); notice.Present() {
		s.Notice = problem.Duration(microseconds(r.times.Clock, int64(r.times.Duration(notice)))).Elapsed()
	}
	if r.DeclineCost != nil {
		s.DeclineCost = new(r.duration(*r.DeclineCost))
	}
	for i, t := range r.Titles {
		title := live.Title{ID: r.titleID(i), Name: t.Name, Duration: r.duration(t.Duration), Channels: t.Channels}
		for _, w := range t.Windows {
			title.Windows = append(title.Windows, r.window(w))
		}
		s.Titles = append(s.Titles, title)
	}
	for _, pin := range r.Pinned {
		s.Pinned = append(s.Pinned, live.Pin{Title: r.titleID(pin.Title), Start: r.instant(pin.Start), Channel: pin.Channel})
	}
	return s
}

// titleID gives the unnamed title an id, as a schedule needs one.
func (r *reader) titleID(title int) string {
	if id := r.Titles[title].ID; id != "" {
		return id
	}
	return "(unnamed)"
}

func (r *reader) window(w multicast.Window) live.Window {
	window := live.Window{To: live.Never}
	if w.From != nil {
		window.From = r.instant(*w.From)
	}
	if w.To != nil {
		window.To = r.instant(*w.To)
	}
	return window
}

func (r *reader) outages() (outages []live.Outage) {
	for i, o := range r.Outages {
		if o.Channel == 0 {
			r.root.List("outages").Row(i).Value("channels").Reject("a live schedule must know which channel is down; name it in channel")
		}
		outages = append(outages, live.Outage{Channel: o.Channel, From: r.instant(o.From), To: r.instant(o.To)})
	}
	return outages
}

func (r *reader) booking(i int, row input.Object) Booking {
	all, title := &r.Bookings, 0
	if all.Title != nil {
		title = int(all.Title[i])
	}
	b := Booking{Request: live.Request{Title: r.titleID(title), At: r.instant(all.At[i]), Weight: all.Weight.At(i), Firm: isFirm(row.Value("firm"))}}
	if all.MaxWait != nil && all.MaxWait[i] != multicast.Unset {
		b.MaxWait = new(r.duration(all.MaxWait[i]))
	}
	if own := row.Value("decline_cost"); own.Present() {
		own.Reject("a live schedule has one decline_cost for all bookings; give it so, and drop the column with columns=decline_cost:")
	}
	booked, cancelled := row.Value("booked_at"), row.Value("cancelled_at")
	b.Booked, b.Cancelled = r.instantOr(booked, b.At), r.instantOr(cancelled, live.Never)
	if b.Cancelled < b.Booked {
		cancelled.Reject("%s is before the booking was made; check it, and booked_at", cancelled)
	}
	if b.Booked > b.At {
		booked.Reject("%s is after the viewer's time, %s; check that the two columns are not swapped", booked, row.Value("at"))
	}
	checkRange(row, &b)
	return b
}

// checkRange refuses what a schedule would, but with the place of the row.
func checkRange(row input.Object, b *Booking) {
	for _, t := range []struct {
		field string
		value live.Instant
	}{{"at", b.At}, {"booked_at", b.Booked}, {"cancelled_at", b.Cancelled}} {
		if v := row.Value(t.field); v.Present() && !t.value.InRange() {
			v.Reject("%s is not in the years 1970 to %d; check the year, or the unit", v, live.LastYear)
		}
	}
	if b.Weight > live.MaxWeight {
		row.Value("weight").Reject("must be at most %.0f in a live schedule; divide all weights", live.MaxWeight)
	}
	if b.MaxWait != nil && (*b.MaxWait > live.MaxDuration || *b.MaxWait%time.Millisecond != 0) {
		row.Value("max_wait").Reject("must be whole milliseconds, and at most %.0f hours", live.MaxDuration.Hours())
	}
}

func isFirm(v input.Value) bool {
	if !v.IsText() {
		return v.Bool()
	}
	switch strings.ToLower(v.Text()) {
	case "true", "yes", "y", "1":
		return true
	case "false", "no", "n", "0":
		return false
	}
	v.Reject("%s must be yes or no", v)
	return false
}
