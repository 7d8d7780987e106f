package carousel

import (
	"math"
	"math/bits"
)

// line is slope × (time − since) − debt.
type line struct {
	slope, debt float64
	since       int64
}

// withdrawn is below every other line.
var withdrawn = line{debt: math.MaxFloat64}

func (l line) at(time int64) float64 { return l.slope*float64(time-l.since) - l.debt }

// tournament keeps the highest of some lines as time passes.
type tournament struct {
	lines []line
	// matches is a complete binary tree from index 1, whose leaves are the lines.
	matches []match
	now     int64
}

// match holds until the time at which it, or one below it, may change its winner.
type match struct {
	winner int
	until  float64
}

func newTournament(n int, lineOf func(i int) line) *tournament {
	leaves := 1 << bits.Len(uint(n-1))
	t := &tournament{lines: make([]line, leaves), matches: make([]match, 2*leaves)}
	for i := range leaves {
		t.lines[i], t.matches[leaves+i] = withdrawn, match{winner: i, until: math.Inf(1)}
		if i < n {
			t.lines[i] = lineOf(i)
		}
	}
	return t
}

func (t *tournament) leader() int { return t.matches[1].winner }

// tick moves on by one slot.
func (t *tournament) tick() {
	t.now++
	t.refresh(1)
}

func (t *tournament) refresh(node int) {
	if t.matches[node].until <= float64(t.now) {
		t.refresh(2 * node)
		t.refresh(2*node + 1)
		t.replay(node)
	}
}

func (t *tournament) set(i int, l line) {
	t.lines[i] = l
	for node := (len(t.lines) + i) / 2; node > 0; node /= 2 {
		t.replay(node)
	}
}

func (t *tournament) replay(node int) {
	won, lost := t.matches[2*node], t.matches[2*node+1]
	lead := t.lines[won.winner].at(t.now) - t.lines[lost.winner].at(t.now)
	if lead < 0 {
		won, lost, lead = lost, won, -lead
	}
	if lost.until < won.until {
		won.until = lost.until
	}
	if gain := t.lines[lost.winner].slope - t.lines[won.winner].slope; gain > 0 {
		if overtaken := float64(t.now) + lead/gain; overtaken < won.until {
			won.until = overtaken
		}
	}
	t.matches[node] = won
}
