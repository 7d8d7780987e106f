package multicast

import (
	"slices"

	"github.com/schedd/schedd/internal/engine"
)

// ruleSupport says which algorithms can keep a rule. Those that every algorithm keeps are not
// listed: Grid, NotBefore and Turnaround.
type ruleSupport struct {
	// field is the rule's name in a request.
	field  string
	usedBy func(d *demand) bool
	keptBy []string
}

var (
	// A policy may fail to keep MaxWait, MaxStreams or a window. It then has no plan, and says so.
	autoAndPolicies = []string{engine.Auto, FirstCome, Periodic}
	searches        = []string{engine.Auto, EchoDP, StateDP}
)

var ruleTable = []ruleSupport{
	{"stream_cost", func(d *demand) bool { return d.StreamCost > 0 }, autoAndPolicies},
	{"pinned", func(d *demand) bool { return len(d.Pinned) > 0 }, autoAndPolicies},
	{"outages", func(d *demand) bool { return len(d.Outages) > 0 }, autoAndPolicies},
	{"max_streams", func(d *demand) bool { return d.MaxStreams < int64(len(d.Bookings)) }, autoAndPolicies},
	{"max_wait", (*demand).hasMaxWait, autoAndPolicies},
	{"decline_cost", func(d *demand) bool { return d.anyOptional }, autoAndPolicies},
	{"titles[].windows", (*demand).hasWindows, autoAndPolicies},
	{"titles[].channels", (*demand).hasTitleChannels, autoAndPolicies},
	{"hint", func(d *demand) bool { return d.request.Hint != nil }, searches},
}

// checkAccepts refuses an algorithm that cannot keep one of the problem's rules, or that is for
// fewer titles or channels. With no bookings there is nothing to schedule, and any will do.
func (d *demand) checkAccepts(algorithm string) error {
	switch {
	case len(d.Bookings) == 0:
		return nil
	case (algorithm == EchoDP || algorithm == StateDP) && len(d.Durations) > 1:
		return engine.Refuse("titles", "%s schedules one title, and %d have bookings or pins; send one title per request, or use %s",
			algorithm, len(d.Durations), engine.Auto)
	case algorithm == EchoDP && d.Channels > 1:
		return engine.Refuse("algorithm", "%s schedules one channel, not %d; use auto or %s", EchoDP, d.Channels, StateDP)
	}
	for _, rule := range ruleTable {
		if !slices.Contains(rule.keptBy, algorithm) && rule.usedBy(d) {
			return engine.Refuse("algorithm", "%s cannot take %s; use auto", algorithm, rule.field)
		}
	}
	return nil
}

func (d *demand) hasMaxWait() bool {
	return slices.ContainsFunc(d.Bookings, func(b Booking) bool { return b.MaxWait != engine.NoLimit })
}

func (d *demand) hasWindows() bool {
	return slices.ContainsFunc(d.windowsOf, func(w startWindows) bool { return w != nil })
}

func (p *Problem) hasTitleChannels() bool {
	return slices.ContainsFunc(p.Rights, func(r Rights) bool { return r.Channels != nil })
}
