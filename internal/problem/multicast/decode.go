package multicast

import (
	"github.com/schedd/schedd/internal/input"
	"github.com/schedd/schedd/internal/problem"
)

const maxTitles = 100_000

// Kind is the problem as routes, jobs and the command line see it.
var Kind = &problem.Kind{
	Name: "multicast", Layout: columns, Decode: decodeModel, RequestShape: problem.Shape("MulticastRequest"),
	EvaluateShape: problem.Shape("MulticastEvaluateRequest"), PlanShape: problem.Shape("MulticastGivenPlan"),
}

// decoder reads a document into a Request, and reports faults to the document.
type decoder struct {
	Request
	doc       *input.Document
	root      input.Object
	times     *problem.TimeDecoder
	titleByID map[string]int
	// channelByID gives numbers, from 1.
	channelByID map[string]int
	// listed is how many of the titles stand in the request's list. The rest are only named.
	listed int

	plan    []Stream
	written written
}

// written keeps what messages quote in the user's own spelling.
type written struct {
	maxWait, notBefore string
	// wrongEnds are the ends in a plan that do not follow from their streams' starts.
	wrongEnds []wrongEnd
}

type wrongEnd struct {
	stream int
	text   string
}

func decodeModel(doc *input.Document, plan *input.Object) (problem.Model, error) {
	return decode(doc, plan).model()
}

func decode(doc *input.Document, plan *input.Object) *decoder {
	root := doc.Root()
	d := &decoder{doc: doc, root: root, titleByID: map[string]int{}}
	someDuration := root.Value("duration")
	if titles := root.List("titles"); titles.Len() > 0 {
		someDuration = titles.Row(0).Value("duration")
	}
	d.times = problem.NewTimeDecoder(doc, someDuration, timeColumns(root, plan)...)
	d.Clock = d.times.Clock

	d.decodeLineup(root.List("lineup"))
	d.decodeTitles(root.List("titles"))
	d.MaxWait = d.optionalDuration(root.Value("max_wait"))
	d.DeclineCost = d.optionalDuration(root.Value("decline_cost"))
	d.decodeBookings(root.List("bookings"))
	d.decodeLimits()
	d.decodePins(root.List("pinned"))
	d.decodeOutages(root.List("outages"))
	if plan != nil {
		d.plan = d.decodePlan(plan.List("streams"))
	} else if hint, given := root.Object("hint"); given {
		d.decodeHint(hint.List("streams"))
	}
	return d
}

// timeColumns lists every column of times. The first with a value tells numbers from instants.
func timeColumns(root input.Object, plan *input.Object) []input.Column {
	columns := []input.Column{
		root.List("bookings").Column("at"), root.List("pinned").Column("start"),
		root.List("outages").Column("from"), root.List("outages").Column("to"), root.Column("not_before"),
	}
	titles := root.List("titles")
	for i := range titles.Len() {
		if row := titles.Row(i); row.Has("windows") {
			columns = append(columns, row.List("windows").Column("from"), row.List("windows").Column("to"))
		}
	}
	if plan != nil {
		columns = append(columns, plan.List("streams").Column("start"), plan.List("streams").Column("end"))
	}
	if hint, given := root.Object("hint"); given {
		columns = append(columns, hint.List("streams").Column("start"))
	}
	return columns
}

// model compiles what was decoded, unless the document has faults.
func (d *decoder) model() (*model, error) {
	if err := d.doc.Err(); err != nil {
		return nil, err
	}
	m, err := compile(&d.Request, d.plan)
	if err != nil {
		return nil, err
	}
	m.written = d.written
	m.warnOfLikeTitles(d.listed)
	return m, nil
}

func (d *decoder) optionalDuration(v input.Value) *problem.Duration {
	if !v.Present() {
		return nil
	}
	return new(d.times.Duration(v))
}

func (d *decoder) optionalTime(v input.Value) *problem.Time {
	if !v.Present() {
		return nil
	}
	return new(d.times.Time(v))
}

// durations returns a column of optional durations, or nil if no row has one.
func (d *decoder) durations(column input.Column) []problem.Duration {
	if !column.Used() {
		return nil
	}
	values := make([]problem.Duration, column.Len())
	for i := range values {
		values[i] = Unset
		if v := column.At(i); v.Present() {
			values[i] = d.times.Duration(v)
		}
	}
	return values
}

func (d *decoder) decodeTitles(rows *input.List) {
	rows.Column("id").Index()
	d.listed = rows.Len()
	for i := range rows.Len() {
		row := rows.Row(i)
		t := Title{ID: row.Value("id").Text(), Name: row.Value("name").Text(), Duration: d.times.Length(row.Value("duration"))}
		if row.Has("channels") {
			t.Channels = d.channels(row.List("channels").Values())
		}
		if row.Has("windows") {
			t.Windows = d.windows(row.List("windows"))
		}
		d.addTitle(t)
	}
}

func (d *decoder) windows(rows *input.List) []Window {
	windows := make([]Window, rows.Len())
	for i := range windows {
		from, to := rows.Row(i).Value("from"), rows.Row(i).Value("to")
		windows[i] = Window{From: d.optionalTime(from), To: d.optionalTime(to)}
		if windows[i].backwards() && d.doc.Err() == nil {
			to.Reject("%s must be after from, which is %s; swap them, or end a window that passes midnight on the next day", to, from)
		}
	}
	return windows
}

func (d *decoder) addTitle(t Title) int {
	d.titleByID[t.ID] = len(d.Titles)
	d.Titles = append(d.Titles, t)
	return len(d.Titles) - 1
}

// title returns the index of the title that a row names. One that is not listed
// takes the request's duration.
func (d *decoder) title(id input.Value) int {
	if index, known := d.titleByID[string(id.Bytes())]; known {
		return index
	}
	duration := d.root.Value("duration")
	switch {
	case len(d.Titles) == maxTitles:
		id.Reject("is one title too many; a request may have %d", maxTitles)
		return 0
	case duration.Present():
		return d.addTitle(Title{ID: id.Text(), Duration: d.times.Length(duration)})
	case d.listed > 0 && id.Present():
		d.rejectUnknownTitle(id)
	case d.listed > 0:
		id.Reject("there is no title here; name one of titles, or give duration for the unnamed title")
	case len(d.Titles) == 0:
		duration.Reject("duration is missing; say how long a stream lasts, or give each title its own")
	}
	return d.addTitle(Title{ID: id.Text(), Duration: 1})
}

func (d *decoder) decodeBookings(rows *input.List) {
	b, ids, at, titles := &d.Bookings, rows.Column("id"), rows.Column("at"), rows.Column("title")
	ids.Index()
	b.ID, b.Weight, b.At = ids.Texts(), rows.Column("weight").Floats(), make([]problem.Time, rows.Len())
	// Without either, every booking is of the unnamed title, which is the first.
	if titles.Used() || d.listed > 0 {
		b.Title = make([]int32, rows.Len())
	} else if rows.Len() > 0 {
		d.title(titles.At(0))
	}
	for i := 0; i < rows.Len() && !d.doc.Full(); i++ {
		if b.Title != nil {
			b.Title[i] = int32(d.title(titles.At(i)))
		}
		b.At[i] = d.times.Time(at.At(i))
	}
	b.MaxWait, b.DeclineCost = d.durations(rows.Column("max_wait")), d.durations(rows.Column("decline_cost"))
}

func (d *decoder) decodeLimits() {
	d.StreamCost = d.root.Value("stream_cost").Float()
	if turnaround := d.root.Value("turnaround"); turnaround.Present() {
		d.Turnaround = d.times.Duration(turnaround)
	}
	if most := d.root.Value("max_streams"); most.Present() {
		d.MaxStreams = new(most.Int())
	}
	earliest := d.root.Value("not_before")
	d.NotBefore = d.optionalTime(earliest)
	if grid := d.root.Value("grid"); grid.Present() {
		d.Grid = d.times.Length(grid)
	}
	d.written.maxWait, d.written.notBefore = d.root.Value("max_wait").Text(), earliest.Text()
}

func (d *decoder) decodePins(rows *input.List) {
	titles, starts := rows.Column("title"), rows.Column("start")
	seen := make(map[Pin]int, rows.Len())
	for i := range rows.Len() {
		start := starts.At(i)
		pin := Pin{Title: d.title(titles.At(i)), Start: d.times.Time(start)}
		if earlier, twice := seen[pin]; twice && d.doc.Err() == nil {
			start.Reject("%s is already pinned by %s; list each stream once", start, rows.Row(earlier).Place())
		}
		seen[pin] = i
		pin.Channel = d.channel(rows.Row(i).Value("channel"))
		d.Pinned = append(d.Pinned, pin)
	}
}

func (d *decoder) decodeOutages(rows *input.List) {
	for i := range rows.Len() {
		row := rows.Row(i)
		from, to := row.Value("from"), row.Value("to")
		outage := Outage{From: d.times.Time(from), To: d.times.Time(to)}
		if outage.To <= outage.From && d.doc.Err() == nil {
			to.Reject("%s must be after from, which is %s", to, from)
		}
		switch count, channel := row.Value("channels"), row.Value("channel"); {
		case channel.Present() && count.Int() > 1:
			count.Reject("cannot be %s beside channel, which names one; drop either, or list an outage for each channel", count)
		case channel.Present():
			outage.Channel = d.channel(channel)
		case count.Present():
			outage.Channels = int(count.Int())
		default:
			count.Reject("channels is missing; say how many are out, or name the one that is down in channel")
		}
		d.Outages = append(d.Outages, outage)
	}
}

func (d *decoder) decodePlan(rows *input.List) []Stream {
	titles, starts, ends := rows.Column("title"), rows.Column("start"), rows.Column("end")
	channels, channelIDs := rows.Column("channel"), rows.Column("channel_id")
	plan := make([]Stream, rows.Len())
	for i := range plan {
		s := Stream{Title: d.title(titles.At(i)), Start: d.times.Time(starts.At(i)), Channel: d.planChannel(channels.At(i), channelIDs.At(i))}
		if end := ends.At(i); end.Present() && problem.Duration(d.times.Time(end)-s.Start) != d.Titles[s.Title].Duration {
			d.written.wrongEnds = append(d.written.wrongEnds, wrongEnd{stream: i, text: end.String()})
		}
		plan[i] = s
	}
	return plan
}

// decodeHint refuses no title and no channel. The solve repairs those that are unknown.
func (d *decoder) decodeHint(rows *input.List) {
	titles, starts, channels, channelIDs := rows.Column("title"), rows.Column("start"), rows.Column("channel"), rows.Column("channel_id")
	anyTitle := d.root.Value("duration").Present()
	d.Hint = make([]Stream, rows.Len())
	for i := range d.Hint {
		title := unknown
		if _, known := d.titleByID[string(titles.At(i).Bytes())]; known || anyTitle && len(d.Titles) < maxTitles {
			title = d.title(titles.At(i))
		}
		d.Hint[i] = Stream{Title: title, Start: d.times.Time(starts.At(i)), Channel: d.hintChannel(channels.At(i), channelIDs.At(i))}
	}
}
