package pull

import "math"

// rank is the line slot ↦ base + slope × slot. Of two that are level, the one with
// the lower since leads.
type rank struct {
	base, slope int64
	since       int32
}

// tournament is a kinetic tournament: it finds the highest of some lines as time
// moves on and lines change, in O(log² lines) amortised for each change. Each match
// remembers when its result may turn, and is played again only then.
type tournament struct {
	ranks []rank
	// matches is a binary tree from index 1, whose second half is the players.
	matches []match
}

type match struct {
	winner int32
	// replay is the first slot in which this match, or one below it, may turn.
	replay int32
}

const (
	nobody = -1
	never  = math.MaxInt32
)

func newTournament(players int) tournament {
	t := tournament{ranks: make([]rank, players), matches: make([]match, 2*players)}
	for i := range t.matches {
		t.matches[i] = match{nobody, never}
	}
	return t
}

func (t *tournament) enter(player int32, r rank) {
	t.ranks[player] = r
	t.seat(player, player)
}

func (t *tournament) withdraw(player int32) { t.seat(player, nobody) }

func (t *tournament) seat(player, winner int32) {
	i := len(t.ranks) + int(player)
	t.matches[i].winner = winner
	for i /= 2; i > 0 && t.matches[i].replay > 0; i /= 2 {
		t.matches[i].replay = 0
	}
}

// leader returns the highest player in a slot, which is no earlier than the last.
func (t *tournament) leader(slot int32) (player int32, ok bool) {
	t.play(1, slot)
	return t.matches[1].winner, t.matches[1].winner != nobody
}

func (t *tournament) play(i int, slot int32) {
	if t.matches[i].replay > slot {
		return
	}
	t.play(2*i, slot)
	t.play(2*i+1, slot)
	left, right := t.matches[2*i], t.matches[2*i+1]
	result := match{max(left.winner, right.winner), min(left.replay, right.replay)}
	if left.winner != nobody && right.winner != nobody {
		result.winner = left.winner
		ahead, behind := t.ranks[left.winner], t.ranks[right.winner]
		lead := ahead.base - behind.base + (ahead.slope-behind.slope)*int64(slot)
		if lead < 0 || lead == 0 && behind.since < ahead.since {
			result.winner, ahead, behind, lead = right.winner, behind, ahead, -lead
		}
		if gain := behind.slope - ahead.slope; gain > 0 {
			result.replay = int32(min(int64(result.replay), int64(slot)+max(lead/gain, 1)))
		}
	}
	t.matches[i] = result
}
