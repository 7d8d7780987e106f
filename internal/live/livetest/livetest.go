// Package livetest holds the model test of live schedules, so that the same one runs on a schedule
// in memory and on a stored one.
//
// [Run] makes random bookings, cancellations, outages, changes of settings and moves of the clock.
// After each it requires that the events alone rebuild what the subject shows, that no promise is
// broken and nothing fixed has changed unless an outage said so, and that the streams keep the
// rules. It reads only those fields of bookings and streams that the HTTP API shows.
package livetest

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/schedd/schedd/internal/live"
)

// Subject is one schedule on a test clock. Its errors are, or wrap, those of package live.
type Subject interface {
	// Configure makes the schedule or, once that has succeeded, changes its settings.
	Configure(live.Settings) error
	// MoveClock returns when all the planning that is due before then is done.
	MoveClock(to live.Instant) error
	// Book is never given an id twice.
	Book(live.Request) (live.Booking, error)
	// Cancel is only given a booking that is planned, or fixed and not over.
	Cancel(id string) (live.Booking, error)
	// AddOutage returns the outage with its ID.
	AddOutage(live.Outage) (live.Outage, error)
	// RemoveOutage is only given an outage that has not ended.
	RemoveOutage(id int64) error
	// Bookings and Streams return all that there have been, closed ones too, in any order.
	Bookings() ([]live.Booking, error)
	Streams() ([]live.Stream, error)
	// Events returns all that follow a Seq, in order.
	Events(after int64) ([]live.Event, error)
}

// Run takes a subject that has no schedule yet through some random steps, and then lets every
// promise fall due. It returns how many events of each type there were. The same seed gives the
// same steps, as long as the subject gives the same answers.
func Run(t testing.TB, subject Subject, seed uint64, steps int) map[live.EventType]int {
	t.Helper()
	m := &model{
		Subject: subject, dice: dice{rand.New(rand.NewPCG(seed, 0))}, now: origin,
		told: newMirror(), promises: map[string]promise{},
	}
	for step := range steps + 2 {
		act := m.anyStep
		switch step {
		case 0:
			act = m.create
		case steps + 1:
			act = m.finish
		}
		m.doing, m.outageAdded = "", false
		err := act()
		if err == nil {
			err = m.verify()
		}
		if err != nil {
			t.Fatalf("seed %d, step %d at %s, %s: %v\nsettings: %+v", seed, step, m.now, m.doing, err, m.settings)
		}
	}
	return m.told.counts
}

// origin is two hours before the clocks go forward in Europe.
var origin = live.InstantOf(time.Date(2027, time.March, 27, 23, 0, 0, 0, time.UTC))

// model is what the subject's user knows.
type model struct {
	Subject
	dice     dice
	now      live.Instant
	settings live.Settings
	// outages are those that were added and not removed.
	outages  []live.Outage
	promises map[string]promise
	asked    int
	told     mirror
	// doing words the current step, and outageAdded says that it may break promises.
	doing       string
	outageAdded bool
}

// promise is a start in [earliest, latest].
type promise struct {
	earliest, latest live.Instant
}

func (m *model) anyStep() error {
	switch roll := m.dice.IntN(100); {
	case roll < 55:
		return m.book()
	case roll < 78:
		return m.moveClock(m.now.Add(m.dice.pause()))
	case roll < 86:
		return m.cancel()
	case roll < 92:
		return m.addOutage()
	case roll < 94:
		return m.removeOutage()
	default:
		return m.configure()
	}
}

func (m *model) create() error {
	m.doing, m.settings = "create", m.dice.settings(m.now)
	return m.Configure(m.settings)
}

func (m *model) configure() error {
	settings := m.dice.change(m.settings, m.now)
	m.doing = fmt.Sprintf("configure %+v", settings)
	err := m.Configure(settings)
	if err == nil {
		m.settings = settings
		m.dropOutages(func(o live.Outage) bool { return o.Channel > settings.Channels })
		return nil
	}
	conflict, refused := errors.AsType[*live.ConflictError](err)
	if !refused {
		return err
	}
	for _, id := range conflict.Bookings {
		if _, known := m.promises[id]; !known {
			return fmt.Errorf("the conflict names %q, which is no booking", id)
		}
	}
	return m.requireNoEvents()
}

// requireNoEvents follows a refusal. Then verify shows that nothing else changed.
func (m *model) requireNoEvents() error {
	events, err := m.Events(m.told.seq)
	if err == nil && len(events) > 0 {
		return fmt.Errorf("a refusal caused %d events", len(events))
	}
	return err
}

func (m *model) moveClock(to live.Instant) error {
	m.doing, m.now = "move the clock to "+to.String(), to
	return m.MoveClock(to)
}

func (m *model) book() error {
	m.asked++
	r := m.dice.request(&m.settings, m.now)
	r.ID = fmt.Sprint("b", m.asked)
	m.doing = fmt.Sprintf("book %+v", r)
	at, wait := max(r.At, m.now), m.settings.MaxWait
	if r.MaxWait != nil {
		wait = *r.MaxWait
	}
	p := promise{at, at.Add(wait)}
	b, err := m.Book(r)
	if refusal, refused := errors.AsType[*live.NoRoomError](err); refused {
		if refusal.Offer <= p.latest {
			return fmt.Errorf("refused, yet offered %s", refusal.Offer)
		}
		return m.requireNoEvents()
	}
	if err != nil {
		return err
	}
	if b.Start < p.earliest || b.Start > p.latest {
		return fmt.Errorf("the answer has the start %s", b.Start)
	}
	if r.Firm {
		p = promise{b.Start, b.Start}
	}
	m.promises[r.ID] = p
	return nil
}

func (m *model) cancel() error {
	id := fmt.Sprint("b", m.asked-m.dice.IntN(10))
	b, known := m.told.bookings[id]
	if !known || b.State != live.BookingPlanned && (b.State != live.BookingFixed || b.Start < m.now) {
		return nil
	}
	m.doing = "cancel " + id
	b, err := m.Cancel(id)
	if err == nil && b.State != live.BookingCancelled {
		return fmt.Errorf("the booking is %s", b.State)
	}
	return err
}

func (m *model) addOutage() error {
	o := m.dice.outage(&m.settings, m.now)
	m.doing, m.outageAdded = fmt.Sprintf("take channel %d down from %s to %s", o.Channel, o.From, o.To), true
	o, err := m.AddOutage(o)
	m.outages = append(m.outages, o)
	return err
}

func (m *model) removeOutage() error {
	if len(m.outages) == 0 || m.outages[len(m.outages)-1].To <= m.now {
		return nil
	}
	id := m.outages[len(m.outages)-1].ID
	m.doing = fmt.Sprint("remove outage ", id)
	m.dropOutages(func(o live.Outage) bool { return o.ID == id })
	return m.RemoveOutage(id)
}

func (m *model) dropOutages(gone func(live.Outage) bool) {
	m.outages = slices.DeleteFunc(m.outages, gone)
}

// finish moves the clock until nobody can still be waiting.
func (m *model) finish() error {
	const aWeek = 7 * 24 * time.Hour
	if err := m.moveClock(m.now.Add(aWeek)); err != nil {
		return err
	}
	bookings, err := m.Bookings()
	for _, b := range bookings {
		if b.State == live.BookingPlanned {
			return fmt.Errorf("booking %s is still planned", b.ID)
		}
	}
	return err
}
