package timetable

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/schedd/schedd/internal/engine"
	"github.com/schedd/schedd/internal/engine/enginetest"
)

// randomPlan returns streams, in order of start, that keep every rule. They may fail a group.
func randomPlan(t *rapid.T, p *Problem) (streams []Stream) {
	for start := int64(0); start < 60 && int64(len(streams)) < p.MaxStreams; start += p.Grid * rapid.Int64Range(1, 4).Draw(t, "pause") {
		s := Stream{Queue: rapid.IntRange(0, len(p.Queues)-1).Draw(t, "queue"), Class: rapid.IntRange(0, len(p.Classes)-1).Draw(t, "class"), Start: start}
		if start < p.Queues[s.Queue].Pin && keepsRules(p, streams, s) {
			streams = append(streams, s)
		}
	}
	return streams
}

func TestCrossOverIsNoWorseThanEitherParent(t *testing.T) {
	enginetest.Check(t, func(t *rapid.T) {
		p := randomProblem(t, 3, rapid.Int64Range(1, 4).Draw(t, "longest"))
		p.MaxStreams = engine.NoLimit
		ours, theirs := randomPlan(t, p), randomPlan(t, p)
		if max(plainCost(p, ours), plainCost(p, theirs)) == engine.NoLimit {
			t.Skip("a parent fails a group")
		}
		child := p.crossOver(ours, theirs)
		if got, most := plainCost(p, child), min(plainCost(p, ours), plainCost(p, theirs)); got > most {
			t.Fatalf("%+v: %v and %v give %v, which costs %d against %d", p, ours, theirs, child, got, most)
		}
	})
}

func TestCrossOverTakesTheBetterHalfOfEach(t *testing.T) {
	booked := func(at int64) Queue {
		return Queue{Duration: 2, Pin: engine.NoLimit, Groups: []Group{{At: at, Weight: 1, Latest: engine.NoLimit}}}
	}
	p := &Problem{Queues: []Queue{booked(0), booked(10)}}
	child := p.crossOver([]Stream{{Queue: 0, Start: 0}, {Queue: 1, Start: 13}}, []Stream{{Queue: 0, Start: 3}, {Queue: 1, Start: 10}})
	if want := []Stream{{Queue: 0, Start: 0}, {Queue: 1, Start: 10}}; !slices.Equal(child, want) {
		t.Errorf("got %v, want %v", child, want)
	}
}
