package live

import (
	"math"
	"slices"
	"time"

	"github.com/schedd/schedd/internal/engine"
	"github.com/schedd/schedd/internal/engine/multicast"
)

// model is a snapshot as a multicast problem, in ticks from the snapshot's origin.
type model struct {
	*Snapshot
	problem multicast.Problem
	tick    time.Duration
	// titles holds the schedule's index of each of the problem's titles, and numbers the reverse.
	titles  []int
	numbers map[int]int
	// weights are those of the problem's bookings, before they are made whole.
	weights []float64
	// named says that the problem tells channels apart. Otherwise it only counts them, and the
	// channels of its plans mean nothing.
	named bool
}

func newModel(p *Snapshot) *model {
	r := p.rules
	m := &model{Snapshot: p, tick: p.tickLength(), numbers: map[int]int{}}
	m.problem = multicast.Problem{
		Channels: r.Channels, Grid: m.length(r.Grid), Turnaround: m.length(r.Turnaround), MaxStreams: engine.NoLimit, VerdictOnly: true,
	}
	m.addBookings()
	if p.outlook != nil {
		m.addExpectedDemand()
	}
	m.addStreams()
	m.addOutages()
	m.scaleWeights()
	return m
}

// tickLength returns a second, unless the settings are finer.
func (p *Snapshot) tickLength() time.Duration {
	r := p.rules
	fine := func(d time.Duration) bool { return d%time.Second != 0 }
	if fine(r.Turnaround) || slices.ContainsFunc(r.Titles, func(t Title) bool { return fine(t.Duration) }) ||
		slices.ContainsFunc(p.kept, func(s Stream) bool { return fine(s.Start.Sub(p.origin)) }) {
		return time.Millisecond
	}
	return time.Second
}

func (m *model) length(d time.Duration) int64 { return int64(d / m.tick) }

// floor returns the last tick up to t, and ceil the first from t on.
func (m *model) floor(t Instant) int64 {
	ticks := int64(t-m.origin) / m.tick.Microseconds()
	if m.instant(ticks) > t {
		ticks--
	}
	return ticks
}

func (m *model) ceil(t Instant) int64 { return m.floor(t-1) + 1 }

func (m *model) instant(ticks int64) Instant { return m.origin + Instant(ticks*m.tick.Microseconds()) }

// title returns the problem's number for one of the schedule's titles, which it adds if need be.
func (m *model) title(index int) int {
	if number, known := m.numbers[index]; known {
		return number
	}
	t := &m.rules.Titles[index]
	var rights multicast.Rights
	if carriers := m.rules.carriers[index]; len(carriers) < m.rules.Channels {
		rights.Channels, m.named = carriers, true
	}
	for _, w := range t.Windows {
		window := multicast.Window{From: multicast.Whenever, To: engine.NoLimit}
		if w.From > m.origin {
			window.From = m.ceil(w.From)
		}
		if w.To < m.edge {
			window.To = m.floor(w.To)
		}
		rights.Windows = append(rights.Windows, window)
	}
	m.numbers[index] = len(m.titles)
	m.titles = append(m.titles, index)
	m.problem.Durations = append(m.problem.Durations, m.length(t.Duration))
	m.problem.Rights = append(m.problem.Rights, rights)
	return len(m.titles) - 1
}

func (m *model) add(b multicast.Booking, weight float64) {
	m.problem.Bookings = append(m.problem.Bookings, b)
	m.weights = append(m.weights, weight)
}

// addBookings makes promises hard. In a rescue they are optional instead, and each costs the same
// to break: far more than any wait.
func (m *model) addBookings() {
	const brokenPromise = 100
	span := m.ceil(m.reach) + 1
	for _, w := range m.bookings {
		// The wait so far is the same under every plan.
		at := m.ceil(max(w.earliest, m.header.Now))
		b := multicast.Booking{Title: m.title(w.title), At: at, MaxWait: m.floor(w.deadline) - at, DeclineCost: engine.NoLimit}
		switch {
		case b.MaxWait < 0:
		case m.outlook != nil:
			m.add(b, w.weight)
		case w.late:
			b.DeclineCost = span - at
			m.add(b, 1)
		default:
			b.DeclineCost = brokenPromise * span
			m.add(b, 1)
		}
	}
}

var (
	// expectedSteps is into how many steps, at most, expected demand is cut.
	expectedSteps = 60
	// expectedBookings bounds the steps over all titles.
	expectedBookings = 6000
	// leastExpected is the number of requests in the horizon below which a title is left out.
	leastExpected = 0.05
	expectedShare = 1.0
	expectedFade  = 0.0
	tailShare     = 0.5
	tailCost      = 0.25
)

// addExpectedDemand adds the requests that have not come yet, as light bookings. They are
// optional, so they can never make a promise infeasible.
func (m *model) addExpectedDemand() {
	r, f := m.rules, m.outlook
	horizon := m.to.Sub(m.origin)
	var titles []int
	for i := range r.Titles {
		if f.rate(i)*horizon.Seconds() > leastExpected*f.meanWeight {
			titles = append(titles, i)
		}
	}
	if len(titles) == 0 {
		return
	}
	// A fixed stream serves those who come before it starts.
	servedUntil := map[string]Instant{}
	for _, s := range m.busy {
		if s.State == StreamFixed {
			servedUntil[s.Title] = max(servedUntil[s.Title], s.Start)
		}
	}
	steps := time.Duration(max(min(expectedSteps, expectedBookings/len(titles)), 1))
	step := (horizon/steps + r.Grid - 1) / r.Grid * r.Grid
	last := min(m.reach, m.to.Add(time.Duration(tailShare*float64(horizon))))
	for from, at := m.header.Now, m.origin; at < m.to; from, at = at, at.Add(step) {
		middle := from + (at-from)/2
		rate := expectedShare * f.unbooked(middle) * (1 - expectedFade*at.Sub(m.origin).Seconds()/horizon.Seconds())
		b := multicast.Booking{At: m.floor(at), MaxWait: m.floor(min(last, middle.Add(r.MaxWait+r.Grid/2))) - m.floor(at)}
		b.DeclineCost = m.floor(last) - b.At + m.length(time.Duration(tailCost*float64(horizon)))
		if r.DeclineCost != nil {
			b.DeclineCost = m.length(*r.DeclineCost)
		}
		for _, i := range titles {
			seconds := at.Sub(max(from, servedUntil[r.Titles[i].ID])).Seconds()
			if seconds > 0 && rate > 0 && b.MaxWait >= 0 {
				b.Title = m.title(i)
				m.add(b, rate*f.shares[i]*seconds)
			}
		}
	}
}

// addStreams pins the streams that stay, and hints at the others.
func (m *model) addStreams() {
	for i := range m.kept {
		s := &m.kept[i]
		index := m.rules.titleIndex[s.Title]
		pin := multicast.Pin{Title: m.title(index), Start: m.floor(s.Start)}
		// The engine lets a pin take any channel, whatever its title's are.
		if m.rules.bound(s) || !s.Pinned && m.problem.Rights[pin.Title].Channels != nil {
			pin.Channel, m.named = s.Channel, true
		}
		m.problem.Pinned = append(m.problem.Pinned, pin)
	}
	for _, s := range m.movable {
		m.title(m.rules.titleIndex[s.Title])
	}
	m.named = m.named || len(m.outages) > 0
	for _, s := range slices.Concat(m.kept, m.movable) {
		hint := multicast.Stream{Title: m.title(m.rules.titleIndex[s.Title]), Start: m.floor(s.Start)}
		if m.named {
			hint.Channel = s.Channel
		}
		m.problem.Hint = append(m.problem.Hint, hint)
	}
}

// addOutages adds the outages, and the fixed streams as outages that last through their turnarounds.
func (m *model) addOutages() {
	add := func(channel int, from, to Instant) {
		o := multicast.Outage{From: m.floor(max(from, m.header.Now)), To: m.ceil(to), Channels: 1}
		if m.named {
			o.Channel = channel
		}
		if o.From < o.To {
			m.problem.Outages = append(m.problem.Outages, o)
		}
	}
	for _, o := range m.outages {
		add(o.Channel, o.From, min(o.To, m.edge))
	}
	// They are in order of channel and start. Two on one channel must not count as two channels.
	channel, free := 0, -Never
	for _, s := range m.busy {
		if s.Channel != channel {
			channel, free = s.Channel, -Never
		}
		from := max(s.Start.Add(-m.rules.Turnaround), free)
		free = m.instant(m.ceil(s.End.Add(m.rules.Turnaround)))
		add(channel, from, free)
	}
}

// scaleWeights makes the weights whole, as finely as the engine's range allows.
func (m *model) scaleWeights() {
	const finest, headroom = 1 << 24, 1 << 10
	p := &m.problem
	if m.outlook == nil {
		for i := range p.Bookings {
			p.Bookings[i].Weight = 1
		}
		return
	}
	var total, span float64
	for i, b := range p.Bookings {
		total += m.weights[i]
		if b.DeclineCost != engine.NoLimit {
			span = max(span, float64(b.DeclineCost))
		}
	}
	span += p.Horizon()
	streamCost := float64(m.length(m.rules.StreamCost))
	// A schedule whose weights are all 0 still serves its bookings early.
	total = max(total, 1/MaxWeight)
	scale := min(finest/total, multicast.MaxCost/headroom/(total*span+streamCost*float64(len(p.Bookings)+len(p.Pinned))+1))
	for i := range p.Bookings {
		p.Bookings[i].Weight = max(int64(math.Round(m.weights[i]*scale)), 1)
	}
	p.StreamCost = int64(streamCost * scale)
}
