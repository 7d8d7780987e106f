package live

import (
	"context"
	"errors"

	"github.com/schedd/schedd/internal/engine"
)

var errUnwritten = errors.ErrUnsupported

// Schedule is the open state of a live schedule. It is not safe for concurrent use.
type Schedule struct {
	header   Header
	settings Settings
}

// New makes a schedule, whose first Drain holds all of it. With a test clock, now is ignored.
// The error is an InvalidError, or a ConflictError if the pins do not fit.
func New(now Instant, settings Settings, limits Limits) (*Schedule, error) {
	return nil, invalid("", "%v", errUnwritten)
}

// Restore makes a schedule from its header, its settings, its demand, and at least those
// bookings, streams and outages that are open. The error wraps ErrBroken if they are damaged.
func Restore(r Records, limits Limits) (*Schedule, error) { return nil, errUnwritten }

// Apply catches up with what another replica stored: the latest header, and the latest form of
// every record that changed since this Schedule's Version, closed ones too. There must be no
// changes to drain. After an error, the Schedule must be discarded.
func (s *Schedule) Apply(r Records) error { return errUnwritten }

// Drain returns what has changed since the last call, and reports whether anything has. The
// passing of real time is no change by itself; that of a test clock is.
func (s *Schedule) Drain() (Changes, bool) { return Changes{}, false }

// Header returns the counters and statistics.
func (s *Schedule) Header() Header { return s.header }

// Settings returns the settings, whose lists must not be changed.
func (s *Schedule) Settings() Settings { return s.settings }

// Now returns the schedule's time, given the real one: that of its test clock, if it has one.
func (s *Schedule) Now(wall Instant) Instant { return wall }

// Booking returns an open booking, with its current estimate. Like the other views, it shows
// the schedule as of Header.Now, so call Advance first.
func (s *Schedule) Booking(id string) (Booking, bool) { return Booking{}, false }

// Bookings returns the open bookings, in order of Number.
func (s *Schedule) Bookings() []Booking { return nil }

// OpenBookings counts the bookings that are planned, and those that are fixed and have not ended.
func (s *Schedule) OpenBookings() (planned, fixed int) { return 0, 0 }

// Streams returns the open streams that start in [from, to), by start and then channel. Expected
// ones are left out.
func (s *Schedule) Streams(from, to Instant) []Stream { return nil }

// Outages returns the open outages, in order of ID.
func (s *Schedule) Outages() []Outage { return nil }

// Advance moves the schedule's time, and fixes what falls due. It does no planning.
func (s *Schedule) Advance(now Instant) {}

// NextFix returns the first time at which Advance will fix a stream, or Never.
func (s *Schedule) NextFix() Instant { return Never }

// NextPlan returns when the schedule should next be planned, or Never. It may be in the past.
// On a test clock, a plan that is due at some instant is made as the clock leaves that instant,
// so that it knows all that was booked then: see RunUntil.
func (s *Schedule) NextPlan() Instant { return Never }

// Configure changes the settings. The error is an InvalidError or a ConflictError.
func (s *Schedule) Configure(now Instant, settings Settings) error { return errUnwritten }

// Book accepts a booking, with room for it in the plan. The error is an InvalidError, a
// FullError, a NoRoomError, or ErrDuplicate, which comes with the booking that has the id.
func (s *Schedule) Book(now Instant, r Request) (Booking, error) { return Booking{}, errUnwritten }

// Offer is the start that a booking would get.
type Offer struct {
	Title string
	// Start is Never if the title's windows leave none.
	Start Instant
	// InTime says that Start is within the schedule's MaxWait, so the booking would be accepted.
	InTime bool
}

// Offers returns what a booking of weight 1 would get for a title or, if that is empty, for each.
// The error is an InvalidError.
func (s *Schedule) Offers(now Instant, title string, at Instant) ([]Offer, error) {
	return nil, errUnwritten
}

// Cancel cancels an open booking, and returns it. The error is ErrNotOpen.
func (s *Schedule) Cancel(now Instant, id string) (Booking, error) { return Booking{}, errUnwritten }

// Impact is what an outage does.
type Impact struct {
	// Outage has its ID, and its From is no earlier than now.
	Outage Outage
	// Late are the bookings whose promises it breaks, and Interrupted those whose streams it cuts.
	Late, Interrupted []Booking
	// Moved are the streams that go to another channel, and Cut those that are interrupted.
	Moved, Cut []Stream
}

// AddOutage takes a channel down. The outage's ID is ignored, and a From in the past means now.
// It is never refused for the promises that it breaks: the error is an InvalidError or a FullError.
func (s *Schedule) AddOutage(now Instant, o Outage) (Impact, error) { return Impact{}, errUnwritten }

// PreviewOutage returns what AddOutage would, without adding the outage.
func (s *Schedule) PreviewOutage(now Instant, o Outage) (Impact, error) {
	return Impact{}, errUnwritten
}

// RemoveOutage puts a channel back, and returns the outage. The error is ErrNotOpen.
func (s *Schedule) RemoveOutage(now Instant, id int64) (Outage, error) { return Outage{}, errUnwritten }

// Snapshot is what the planner needs of a schedule. It shares nothing that changes.
type Snapshot struct{}

// Proposal is a plan for a Snapshot.
type Proposal struct{}

// PlanOptions steer Plan. The zero value is the service's.
type PlanOptions struct {
	// MaxWork bounds the search, as in engine.Options. Zero picks it by the size of the problem.
	MaxWork int64
	// Cores, if set, lends idle cores.
	Cores engine.Cores
}

// Snapshot returns what Plan needs.
func (s *Schedule) Snapshot(now Instant) *Snapshot { return &Snapshot{} }

// Plan looks for a better plan, with room for expected demand. It is pure, and the same snapshot
// gives the same proposal unless the context ends, when it returns its best so far. With an
// error, which is a bug, it still returns a proposal: one that changes nothing, and whose Commit
// puts off NextPlan.
func Plan(ctx context.Context, snapshot *Snapshot, o PlanOptions) (*Proposal, error) {
	return &Proposal{}, errUnwritten
}

// Commit fits what arrived since the snapshot into a proposal, and takes that as the plan if every
// promise holds. The Schedule may be another copy than the one that gave the snapshot. If not,
// the error wraps ErrStale or ErrBroken, and the plan stays. Either way NextPlan moves on.
func (s *Schedule) Commit(now Instant, p *Proposal) error { return errUnwritten }

// RunUntil moves a test clock, and makes and commits each plan that is due before then. If the
// context ends, the clock stays where it has got to, and the error is the context's.
func (s *Schedule) RunUntil(ctx context.Context, to Instant, o PlanOptions) error {
	return errUnwritten
}

// Check verifies the invariant and every rule, from the records alone. The error wraps ErrBroken.
func (s *Schedule) Check() error { return errUnwritten }
