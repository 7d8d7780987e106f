package carousel

import (
	"math"
	"math/bits"
)

// newGreedyRule is the paper's Algorithm 2: a slot carries the items with the
// highest positive values of pᵢτᵢ × age − cᵢ, one for each channel. An item's age is
// the time since the packet that it sends next was last sent. In the long run the
// objective is at most 2 × bound − 3/2 (Theorem 3).
//
// The values are lines in time, so a kinetic tournament finds the highest in
// amortised O(log² items) per packet. Memory is O(packets of all items).
func newGreedyRule(c *catalogue, r relaxation) slotRule {
	// lastSent holds each item's packets in turn; next is the item's place in it.
	lastSent := make([]int64, c.packets)
	first, next := make([]int64, len(c.items)), make([]int64, len(c.items))
	urgency := func(i int) line {
		m := c.items[i]
		return line{slope: m.share * r.intervals[i] / float64(m.length), since: lastSent[first[i]+next[i]], debt: m.cost}
	}
	for i := 1; i < len(first); i++ {
		first[i] = first[i-1] + c.items[i-1].length
	}
	race := newTournament(len(c.items), urgency)
	return func(picked []int) []int {
		race.tick()
		for len(picked) < c.channels && race.lines[race.leader()].at(race.now) > 0 {
			if picked = append(picked, race.leader()); len(picked) < c.channels {
				race.set(race.leader(), withdrawn)
			}
		}
		for _, i := range picked {
			lastSent[first[i]+next[i]] = race.now
			next[i] = (next[i] + 1) % c.items[i].length
			race.set(i, urgency(i))
		}
		return picked
	}
}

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
