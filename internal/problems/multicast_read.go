package problems

import (
	"time"

	"github.com/schedd/schedd/internal/clock"
	"github.com/schedd/schedd/internal/engine"
	"github.com/schedd/schedd/internal/engine/multicast"
	"github.com/schedd/schedd/internal/wire"
)

const maxTitles = 100_000

// multicastModel is a multicast request. Its problem holds steps while it is
// read, and ticks from then on.
type multicastModel struct {
	doc     *wire.Document
	root    wire.Object
	times   *timeline
	problem multicast.Problem

	// titles runs parallel to problem.Durations.
	titles    []title
	titleByID map[string]int
	weights   weighting
	// streamCost is problem.StreamCost before rounding.
	streamCost float64

	// gridDrifts says that the grid has been warned of.
	gridDrifts bool

	// streams, plan and wrongEnds describe the plan to evaluate, if there is one.
	streams   *wire.List
	plan      multicast.Plan
	wrongEnds []int
}

// title has an empty id if it is the unnamed one.
type title struct{ id, name string }

func readMulticast(doc *wire.Document, plan *wire.Object) model {
	root := doc.Root()
	m := &multicastModel{doc: doc, root: root, titleByID: map[string]int{}}
	timeColumns := []wire.Column{
		root.List("bookings").Column("at"), root.List("pinned").Column("start"),
		root.List("outages").Column("from"), root.List("outages").Column("to"), root.Column("not_before"),
	}
	if plan != nil {
		m.streams = plan.List("streams")
		timeColumns = append(timeColumns, m.streams.Column("start"), m.streams.Column("end"))
	}
	someDuration := root.Value("duration")
	if titles := root.List("titles"); titles.Len() > 0 {
		someDuration = titles.Row(0).Value("duration")
	}
	m.times = newTimeline(doc, someDuration, timeColumns...)

	m.readTitles()
	m.readBookings()
	m.readLimits()
	m.readPins()
	m.readOutages()
	if plan != nil {
		m.readPlan()
	}
	if doc.Err() == nil {
		m.toTicks()
		m.checkGridAtBookings()
		m.warnOfLikeTitles()
		m.scaleCosts()
	}
	return m
}

func (m *multicastModel) readTitles() {
	rows := m.root.List("titles")
	rows.Column("id").Index()
	for i := range rows.Len() {
		row := rows.Row(i)
		m.addTitle(title{id: row.Value("id").Text(), name: row.Value("name").Text()}, m.times.length(row.Value("duration")))
	}
}

func (m *multicastModel) addTitle(t title, duration int64) int {
	m.titleByID[t.id] = len(m.titles)
	m.titles, m.problem.Durations = append(m.titles, t), append(m.problem.Durations, duration)
	return len(m.titles) - 1
}

// title returns the index of the title that a row names. One that is not listed
// takes the request's duration.
func (m *multicastModel) title(id wire.Value) int {
	if index, known := m.titleByID[string(id.Bytes())]; known {
		return index
	}
	duration := m.root.Value("duration")
	switch {
	case len(m.titles) == maxTitles:
		id.Reject("is one title too many; a request may have %d", maxTitles)
		return 0
	case duration.Present():
		return m.addTitle(title{id: id.Text()}, m.times.length(duration))
	case m.root.List("titles").Len() > 0 && id.Present():
		m.rejectUnknownTitle(id)
	case m.root.List("titles").Len() > 0:
		id.Reject("there is no title here; name one of titles, or give duration for the unnamed title")
	case len(m.titles) == 0:
		duration.Reject("duration is missing; say how long a stream lasts, or give each title its own")
	}
	return m.addTitle(title{id: id.Text()}, 1)
}

func (m *multicastModel) readBookings() {
	rows := m.root.List("bookings")
	rows.Column("id").Index()
	usual := multicast.Booking{MaxWait: engine.NoLimit, DeclineCost: engine.NoLimit}
	if limit := m.root.Value("max_wait"); limit.Present() {
		usual.MaxWait = m.times.duration(limit)
	}
	at, titles, maxWaits := rows.Column("at"), rows.Column("title"), rows.Column("max_wait")
	m.problem.Bookings = make([]multicast.Booking, rows.Len())
	for i := 0; i < rows.Len() && !m.doc.Full(); i++ {
		if i == 0 || titles.Used() {
			usual.Title = m.title(titles.At(i))
		}
		booking := usual
		booking.At = m.times.time(at.At(i))
		if limit := maxWaits.At(i); limit.Present() {
			booking.MaxWait = m.times.duration(limit)
		}
		m.problem.Bookings[i] = booking
	}
}

func (m *multicastModel) readLimits() {
	p := &m.problem
	p.Channels, p.NotBefore = int(m.root.Value("channels").Int()), multicast.Whenever
	p.MaxStreams = m.root.Value("max_streams").IntOr(engine.NoLimit)
	if earliest := m.root.Value("not_before"); earliest.Present() {
		p.NotBefore = m.times.time(earliest)
	}
	if grid := m.root.Value("grid"); grid.Present() {
		p.Grid = m.times.length(grid)
	} else if m.times.instants {
		p.Grid = time.Minute.Microseconds()
	}
}

func (m *multicastModel) readPins() {
	rows := m.root.List("pinned")
	seen := make(map[multicast.Pin]int, rows.Len())
	for i := range rows.Len() {
		start := rows.Row(i).Value("start")
		pin := multicast.Pin{Title: m.title(rows.Row(i).Value("title")), Start: m.times.time(start)}
		if earlier, twice := seen[pin]; twice && m.doc.Err() == nil {
			start.Reject("%s is already pinned by %s; list each stream once", start, rows.Row(earlier).Pointer())
		}
		seen[pin] = i
		m.problem.Pinned = append(m.problem.Pinned, pin)
	}
}

func (m *multicastModel) readOutages() {
	rows := m.root.List("outages")
	for i := range rows.Len() {
		from, to, channels := rows.Row(i).Value("from"), rows.Row(i).Value("to"), rows.Row(i).Value("channels")
		outage := multicast.Outage{From: m.times.time(from), To: m.times.time(to), Channels: int(channels.Int())}
		if outage.To <= outage.From && m.doc.Err() == nil {
			to.Reject("%s must be after from, which is %s", to, from)
		}
		if outage.Channels > m.problem.Channels {
			m.doc.Warn("An outage takes more channels than there are; it was read as taking all of them.")
		}
		m.problem.Outages = append(m.problem.Outages, outage)
	}
}

func (m *multicastModel) readPlan() {
	titles, starts, ends := m.streams.Column("title"), m.streams.Column("start"), m.streams.Column("end")
	channels := m.streams.Column("channel")
	m.plan = make(multicast.Plan, m.streams.Len())
	for i := range m.plan {
		s := multicast.Stream{Title: m.title(titles.At(i)), Start: m.times.time(starts.At(i)), Channel: int(channels.At(i).Int())}
		if end := ends.At(i); end.Present() && m.times.time(end) != s.Start+m.problem.Durations[s.Title] {
			m.wrongEnds = append(m.wrongEnds, i)
		}
		m.plan[i] = s
	}
}

// origin returns a step near the first booking that lies on the grid.
func (m *multicastModel) origin() int64 {
	p := &m.problem
	var first int64
	switch {
	case len(p.Bookings) > 0:
		first = p.Bookings[0].At
	case len(m.plan) > 0:
		first = m.plan[0].Start
	case len(p.Pinned) > 0:
		first = p.Pinned[0].Start
	}
	for _, b := range p.Bookings {
		first = min(first, b.At)
	}
	switch {
	case m.times.instants:
		return clock.Midnight(time.UnixMicro(first), m.times.zone).UnixMicro()
	case p.Grid > 0:
		return first - first%p.Grid
	}
	return first
}
