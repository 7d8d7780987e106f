// Package kinetic is the kinetic tournament of Basch, Guibas and Hershberger: it keeps the
// highest of some lines as time moves on and lines change, in O(log² lines) amortised for
// each change. Each match holds until its loser could overtake, and is played again only then.
package kinetic

import "math"

// Line is time ↦ Base + Slope × (time − Since). Of two that are level, the lower Tie leads.
type Line[T int64 | float64] struct {
	Base, Slope T
	Since, Tie  int32
}

// At returns the line's value at a time.
func (l *Line[T]) At(time int32) T { return l.Base + l.Slope*T(time-l.Since) }

// Tournament has players numbered from 0, each with a line or none. If they number a
// power of two, the lower number wins what Tie does not settle.
type Tournament[T int64 | float64] struct {
	lines []Line[T]
	// matches is a binary tree from index 1, whose second half is the players.
	matches []match
}

// match expires at the first time at which it, or one below it, may change its winner.
type match struct{ winner, expires int32 }

const nobody = -1

// New returns a tournament of at least one player, none of whom has entered.
func New[T int64 | float64](players int) *Tournament[T] {
	t := &Tournament[T]{lines: make([]Line[T], players), matches: make([]match, 2*players)}
	for i := range t.matches {
		t.matches[i] = match{nobody, math.MaxInt32}
	}
	return t
}

// Enter gives a player a line, in place of any that it had.
func (t *Tournament[T]) Enter(player int32, l Line[T]) {
	t.lines[player] = l
	t.seat(player, player)
}

// Withdraw takes a player out until it enters again.
func (t *Tournament[T]) Withdraw(player int32) { t.seat(player, nobody) }

func (t *Tournament[T]) seat(player, winner int32) {
	i := len(t.lines) + int(player)
	t.matches[i].winner = winner
	for i /= 2; i > 0 && t.matches[i].expires > 0; i /= 2 {
		t.matches[i].expires = 0
	}
}

// Leader returns the highest player and its value, if any has entered. Times are from 0
// and below math.MaxInt32, and must never fall.
func (t *Tournament[T]) Leader(now int32) (player int32, value T, ok bool) {
	if t.matches[1].expires <= now {
		t.play(1, now)
	}
	player = t.matches[1].winner
	if player == nobody {
		return 0, 0, false
	}
	return player, t.lines[player].At(now), true
}

// play decides an expired match, and first those below it.
func (t *Tournament[T]) play(i int, now int32) {
	left, right := &t.matches[2*i], &t.matches[2*i+1]
	if left.expires <= now {
		t.play(2*i, now)
	}
	if right.expires <= now {
		t.play(2*i+1, now)
	}
	winner, expires := max(left.winner, right.winner), min(left.expires, right.expires)
	if left.winner != nobody && right.winner != nobody {
		winner = left.winner
		ahead, behind := &t.lines[left.winner], &t.lines[right.winner]
		lead := ahead.At(now) - behind.At(now)
		if lead < 0 || lead == 0 && behind.Tie < ahead.Tie {
			winner, ahead, behind, lead = right.winner, behind, ahead, -lead
		}
		if gain := behind.Slope - ahead.Slope; gain > 0 {
			if level := T(now) + lead/gain; level < T(expires) {
				expires = max(int32(math.Ceil(float64(level))), now+1)
			}
		}
	}
	t.matches[i] = match{winner, expires}
}
