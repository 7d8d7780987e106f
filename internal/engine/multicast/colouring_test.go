package multicast

import (
	"math/bits"
	"reflect"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/schedd/schedd/internal/engine"
	"github.com/schedd/schedd/internal/engine/enginetest"
)

func drawOutages(t *rapid.T, most int) []Outage {
	return rapid.SliceOfN(rapid.Custom(func(t *rapid.T) Outage {
		from := rapid.Int64Range(-2, 16).Draw(t, "from")
		return Outage{From: from, To: from + rapid.Int64Range(1, 9).Draw(t, "length"), Channels: rapid.IntRange(1, 3).Draw(t, "lost")}
	}), 1, most).Draw(t, "outages")
}

// keepsOutages takes each outage's channels as a bit set. At every tick of drawOutages,
// as many channels must be down as the outages ask for, and none of them on air.
func keepsOutages(p *Problem, plan Plan, sets []uint) bool {
	for now := int64(-2); now < 25; now++ {
		down, asked := uint(0), 0
		for i, o := range p.Outages {
			if o.From <= now && now < o.To {
				down, asked = down|sets[i], asked+o.Channels
			}
		}
		onAir := func(s Stream) bool {
			return s.Start <= now && now < s.Start+p.Durations[s.Title] && down>>(s.Channel-1)&1 == 1
		}
		if bits.OnesCount(down) != min(asked, p.Channels) || slices.ContainsFunc(plan, onAir) {
			return false
		}
	}
	return true
}

func canKeepOutages(p *Problem, plan Plan, sets []uint) bool {
	if len(sets) == len(p.Outages) {
		return keepsOutages(p, plan, sets)
	}
	for set := range uint(1) << p.Channels {
		if bits.OnesCount(set) == min(p.Outages[len(sets)].Channels, p.Channels) && canKeepOutages(p, plan, append(sets, set)) {
			return true
		}
	}
	return false
}

func wantNamedOutages(t *rapid.T, p *Problem, plan Plan, named [][]int) {
	sets := make([]uint, len(p.Outages))
	for i, channels := range named {
		for _, channel := range channels {
			sets[i] |= 1 << (channel - 1)
		}
		if bits.OnesCount(sets[i]) != min(p.Outages[i].Channels, p.Channels) || sets[i]>>p.Channels != 0 {
			t.Fatalf("%+v, %v: outage %d has the channels %v", p, plan, i, channels)
		}
	}
	if !keepsOutages(p, plan, sets) {
		t.Fatalf("%+v, %v: the channels %v cannot be taken down", p, plan, named)
	}
}

func TestSolveKeepsWholeChannelsFreeForEachOutage(t *testing.T) {
	enginetest.Check(t, func(t *rapid.T) {
		p := randomProblem(t, rapid.IntRange(1, 2).Draw(t, "titles"))
		p.Channels, p.Outages = rapid.IntRange(1, 6).Draw(t, "channels"), drawOutages(t, 6)
		r := mustSolve(t, p, rapid.SampledFrom([]string{engine.Auto, FirstCome, Periodic}).Draw(t, "algorithm"))
		if r.Status.HasPlan() {
			wantNamedOutages(t, p, r.Plan, r.Evaluation.OutageChannels)
		}
	})
}

func TestEvaluateJudgesOutagesAsBruteForceDoes(t *testing.T) {
	enginetest.Check(t, func(t *rapid.T) {
		p := unruled(rapid.Int64Range(1, 3).Draw(t, "duration"), rapid.IntRange(2, 5).Draw(t, "channels"))
		p.Outages = drawOutages(t, 3)
		var plan Plan
		for range rapid.IntRange(0, 30).Draw(t, "tries") {
			longer := append(slices.Clip(plan), Stream{Start: rapid.Int64Range(-2, 20).Draw(t, "start"), Channel: rapid.IntRange(1, p.Channels).Draw(t, "channel")})
			e := Evaluate(p, longer)
			if slices.ContainsFunc(e.Violations, func(v Violation) bool { return v.Rule != RuleOutageChannels }) {
				continue
			}
			right, valid := canKeepOutages(p, longer, nil), len(e.Violations) == 0
			roomy := p.channelsDown() <= p.Channels
			if right && !valid || roomy && valid != right {
				t.Fatalf("%+v, %v: got %v, and brute force says %v", p, longer, e.Violations, right)
			}
			if valid && roomy {
				wantNamedOutages(t, p, longer, e.OutageChannels)
			}
			if right {
				plan = longer
			}
		}
	})
}

func TestEvaluateNamesOrBlamesOutages(t *testing.T) {
	var sweep Plan
	for channel := 1; channel <= 21; channel++ {
		sweep = append(sweep, Stream{Start: 2 * int64(channel), Channel: channel})
	}
	for _, c := range []struct {
		name     string
		channels int
		outages  []Outage
		plan     Plan
		named    [][]int
		blamed   []Violation
	}{
		{"the count holds, on changing channels", 2, []Outage{{From: 0, To: 9, Channels: 1}}, sweep[:2], [][]int{nil}, []Violation{{RuleOutageChannels, 0}}},
		{"the lowest channel must be left to a later outage", 2, []Outage{{From: 0, To: 4, Channels: 1}, {From: 3, To: 9, Channels: 1}}, Plan{{Start: 5, Channel: 2}}, [][]int{{2}, {1}}, nil},
		{"two outages need the same channel", 2, []Outage{{From: 0, To: 4, Channels: 1}, {From: 3, To: 9, Channels: 1}}, Plan{{Start: 0, Channel: 2}, {Start: 5, Channel: 2}},
			[][]int{nil, nil}, []Violation{{RuleOutageChannels, 0}, {RuleOutageChannels, 1}}},
		{"one short of many", 80, []Outage{{From: 0, To: 99, Channels: 30}, {From: 0, To: 99, Channels: 30}}, sweep, [][]int{nil, nil}, []Violation{{RuleOutageChannels, 0}, {RuleOutageChannels, 1}}},
		{"too many to name", MaxChannelsDown, []Outage{{From: 50, To: 60, Channels: MaxChannelsDown}, {From: 70, To: 80, Channels: 1}}, sweep, [][]int{nil, nil}, nil},
	} {
		p := unruled(2, c.channels)
		p.Outages = c.outages
		if e := Evaluate(p, c.plan); !reflect.DeepEqual(e.OutageChannels, c.named) || !slices.Equal(e.Violations, c.blamed) {
			t.Errorf("%s: named %v and blamed %v", c.name, e.OutageChannels, e.Violations)
		}
	}
}
