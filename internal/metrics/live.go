package metrics

import (
	"time"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/promauto"
)

// BookingOutcome is what became of a request for a booking.
type BookingOutcome string

// The outcomes of a booking.
const (
	BookingAccepted  BookingOutcome = "accepted"
	BookingRepeated  BookingOutcome = "repeated"
	BookingRefused   BookingOutcome = "refused"
	BookingOverLimit BookingOutcome = "over_limit"
	BookingInvalid   BookingOutcome = "invalid"
	BookingFailed    BookingOutcome = "failed"
)

// PlanOutcome is what became of a background plan.
type PlanOutcome string

// The outcomes of a plan.
const (
	PlanCommitted PlanOutcome = "committed"
	PlanStale     PlanOutcome = "stale"
	PlanFailed    PlanOutcome = "failed"
)

// Live holds the metrics of live schedules. None names a schedule.
type Live struct {
	auto              promauto.Factory
	bookings, plans   *prometheus.CounterVec
	late, interrupted prometheus.Counter
	loads             prometheus.Counter
	searches, delays  prometheus.Histogram
}

func newLive(auto promauto.Factory) *Live {
	counters := func(name, help, label string) *prometheus.CounterVec {
		return auto.NewCounterVec(prometheus.CounterOpts{Name: name, Help: help}, []string{label})
	}
	broken := counters("schedd_live_broken_promises_total", "Bookings that an outage made late, or interrupted.", "kind")
	l := &Live{
		auto:     auto,
		bookings: counters("schedd_live_bookings_total", "Requests for bookings.", "outcome"),
		plans:    counters("schedd_live_replans_total", "Background plans of live schedules.", "outcome"),
		late:     broken.WithLabelValues("late"), interrupted: broken.WithLabelValues("interrupted"),
		loads:    auto.NewCounter(prometheus.CounterOpts{Name: "schedd_live_loads_total", Help: "Schedules that were read whole from the database."}),
		searches: auto.NewHistogram(seconds("schedd_live_replan_duration_seconds", "Time that the search for a live plan ran.")),
		delays:   auto.NewHistogram(seconds("schedd_live_replan_lateness_seconds", "Time from when a plan was due to when its search began.")),
	}
	for _, outcome := range []BookingOutcome{BookingAccepted, BookingRepeated, BookingRefused, BookingOverLimit, BookingInvalid, BookingFailed} {
		l.bookings.WithLabelValues(string(outcome))
	}
	for _, outcome := range []PlanOutcome{PlanCommitted, PlanStale, PlanFailed} {
		l.plans.WithLabelValues(string(outcome))
	}
	return l
}

// LiveStatus is how the live schedules stand.
type LiveStatus struct {
	// Cached counts the schedules in this replica's memory.
	Cached int
	// FixOverdue and PlanOverdue are how long the most overdue work of any schedule has been due.
	FixOverdue, PlanOverdue time.Duration
}

// Watch adds the gauges, which call status at every scrape.
func (l *Live) Watch(status func() LiveStatus) {
	gauge := func(name, help string, read func() float64) {
		l.auto.NewGaugeFunc(prometheus.GaugeOpts{Name: name, Help: help}, read)
	}
	gauge("schedd_live_cached_schedules", "Schedules in this replica's memory.", func() float64 { return float64(status().Cached) })
	gauge("schedd_live_fix_overdue_seconds", "How long the most overdue stream has waited for its events, over all replicas.",
		func() float64 { return status().FixOverdue.Seconds() })
	gauge("schedd_live_replan_overdue_seconds", "How long the most overdue schedule has waited for its plan, over all replicas.",
		func() float64 { return status().PlanOverdue.Seconds() })
}

// Booked records a request for a booking.
func (l *Live) Booked(outcome BookingOutcome) { l.bookings.WithLabelValues(string(outcome)).Inc() }

// Broke records promises that were broken.
func (l *Live) Broke(late, interrupted int) {
	l.late.Add(float64(late))
	l.interrupted.Add(float64(interrupted))
}

// Loaded records a schedule that was read whole.
func (l *Live) Loaded() { l.loads.Inc() }

// PlanBegan records how late a background plan began.
func (l *Live) PlanBegan(late time.Duration) { l.delays.Observe(late.Seconds()) }

// Searched records the search for a plan.
func (l *Live) Searched(took time.Duration) { l.searches.Observe(took.Seconds()) }

// Planned records the end of a background plan.
func (l *Live) Planned(outcome PlanOutcome) { l.plans.WithLabelValues(string(outcome)).Inc() }
