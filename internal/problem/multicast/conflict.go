package multicast

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/schedd/schedd/internal/engine"
	solver "github.com/schedd/schedd/internal/engine/multicast"
	"github.com/schedd/schedd/internal/problem"
)

// fewBookings is the most bookings that a conflict's detail names. Its causes name the rest.
const fewBookings = 4

// account gathers the parts of a conflict, and the changes that could each resolve it.
type account struct {
	causes []problem.Cause
	fixes  []string
}

func (a *account) add(pointer, detail, fix string) {
	a.causes = append(a.causes, problem.Cause{Pointer: pointer, Detail: detail})
	if fix != "" && !slices.Contains(a.fixes, fix) {
		a.fixes = append(a.fixes, fix)
	}
}

// explain puts a conflict into words that a booking frontend can show: what is short, what
// cannot all hold, and what to change.
func (m *model) explain(c *solver.Conflict) *problem.Conflict {
	var a account
	m.blameLimits(&a, c)
	m.blameRights(&a, c)
	for _, i := range c.Outages {
		a.add(problem.Row("outages", i), m.outageText(i), "reschedule an outage")
	}
	for _, i := range c.Pins {
		fix := "move a pin"
		if m.problem.Pinned[i].Channel != 0 {
			fix = "change a pin's time or channel"
		}
		a.add(problem.Row("pinned", i), m.pinText(i), fix)
	}
	rules, bookings := a.causes, m.blameBookings(c)
	conflict := problem.NewConflict(slices.Concat(rules, bookings))
	if len(bookings) > fewBookings {
		bookings = []problem.Cause{{Detail: m.crowdText(c.Bookings)}}
	}

	wayOut := "No booking takes part, so decline_cost would not help."
	if len(c.Bookings) > 0 {
		wayOut = "Or set decline_cost, so that a booking may go unserved while the others get their plan."
	}
	if len(a.fixes) == 0 {
		a.fixes = []string{"drop one of them"}
	}
	conflict.Detail = fmt.Sprintf("These cannot all hold: %s. To resolve it, %s. %s",
		problem.ListCauses(slices.Concat(rules, bookings)), strings.Join(a.fixes, ", or "), wayOut)
	if c.SharedChannel != 0 {
		conflict.Detail = "Two things need " + m.channelText(c.SharedChannel) + " at the same time. " + conflict.Detail
	}
	if s := c.Shortage; s != nil {
		conflict.Detail = m.shortageText(c) + " " + conflict.Detail +
			" Other stretches may need more channels; a capacity request with target_max_wait finds how many will do for all."
		conflict.Shortage = &problem.Shortage{
			From: m.times.AppendJSON(nil, s.From), To: m.times.AppendJSON(nil, s.To), Needs: s.Needs, Has: s.Has, Enough: s.Enough,
		}
	}
	return conflict
}

func (m *model) shortageText(c *solver.Conflict) string {
	s := c.Shortage
	needs, has := problem.Counted(s.Needs, "channel"), fmt.Sprint(s.Has)
	if !s.Enough {
		needs = "at least " + needs
	}
	if s.Has < m.problem.Channels {
		has += " that may carry these streams"
	}
	if len(c.Outages) > 0 {
		has += ", counting any that are down"
	}
	return fmt.Sprintf("From %s to %s the timetable needs %s, and has %s.", m.times.TimeText(s.From), m.times.TimeText(s.To), needs, has)
}

func (m *model) blameLimits(a *account, c *solver.Conflict) {
	p, r := &m.problem, &m.request
	if c.Channels {
		pointer, fix := "/channels", "add a channel"
		if len(r.Lineup) > 0 {
			pointer = "/lineup"
		}
		if s := c.Shortage; s != nil && s.Enough {
			fix = "add " + problem.Counted(s.Needs-s.Has, "channel")
		} else if s != nil {
			fix = "add at least " + problem.Counted(s.Needs-s.Has, "channel")
		}
		if c.TitleChannels {
			fix += " for these titles"
		}
		a.add(pointer, "the limit of "+problem.Counted(p.Channels, "channel"), fix)
	}
	if c.MaxStreams {
		a.add("/max_streams", "the limit of "+problem.Counted(p.MaxStreams, "stream"), "raise max_streams")
	}
	const waitLonger = "allow a longer max_wait"
	if c.MaxWait && r.MaxWait != nil {
		a.add("/max_wait", "a max_wait of "+cmp.Or(m.written.maxWait, m.times.DurationText(*r.MaxWait)), waitLonger)
	} else if c.MaxWait {
		a.fixes = append(a.fixes, waitLonger)
	}
	if c.NotBefore && r.NotBefore != nil {
		a.add("/not_before", "no new stream before "+cmp.Or(m.written.notBefore, m.times.TimeText(p.NotBefore)), "set an earlier not_before")
	}
	if c.Grid {
		a.add("/grid", "starts on a grid of "+m.times.SpanText(p.Grid), "use a finer grid")
	}
	if c.Turnaround {
		a.add("/turnaround", "a turnaround of "+m.times.SpanText(p.Turnaround), "shorten the turnaround")
	}
}

// blameRights names the channels and windows of the conflict's titles.
func (m *model) blameRights(a *account, c *solver.Conflict) {
	if m.problem.Rights == nil {
		return
	}
	for _, title := range m.titlesOf(c.Bookings) {
		rights, row, streams := m.problem.Rights[title], problem.Row("titles", title), "streams"+m.ofTitle(title)
		if c.TitleChannels && rights.Channels != nil {
			a.add(row+"/channels", streams+" only on "+m.titleChannelsText(title), "allow a title on more channels")
		}
		if c.Windows && rights.Windows != nil {
			a.add(row+"/windows", streams+", which last "+m.times.SpanText(m.problem.Durations[title])+", only "+m.windowsText(title), "widen a title's windows")
		}
	}
}

func (m *model) blameBookings(c *solver.Conflict) []problem.Cause {
	causes := make([]problem.Cause, len(c.Bookings))
	for k, i := range c.Bookings {
		words := m.bookingText(i)
		if b := m.problem.Bookings[i]; c.MaxWait && b.MaxWait != engine.NoLimit {
			words += ", which must start by " + m.times.TimeText(b.At+b.MaxWait)
		}
		causes[k] = problem.Cause{Pointer: problem.Row("bookings", i), ID: m.request.Bookings.ID.At(i), Detail: words}
	}
	return causes
}

// crowdText words many bookings at once.
func (m *model) crowdText(bookings []int) string {
	first, last := int64(engine.NoLimit), int64(solver.Whenever)
	for _, i := range bookings {
		first, last = min(first, m.problem.Bookings[i].At), max(last, m.problem.Bookings[i].At)
	}
	titles := m.titlesOf(bookings)
	of := m.ofTitle(titles[0])
	if len(titles) > 1 {
		of = " of " + problem.Counted(len(titles), "title")
	}
	when := m.periodText(first, last)
	if first == last {
		when = "at " + m.times.TimeText(first)
	}
	return problem.Counted(len(bookings), "booking") + of + " " + when
}

// titlesOf returns the titles of some bookings, ascending.
func (m *model) titlesOf(bookings []int) []int {
	titles := make([]int, len(bookings))
	for k, i := range bookings {
		titles[k] = m.problem.Bookings[i].Title
	}
	slices.Sort(titles)
	return slices.Compact(titles)
}
