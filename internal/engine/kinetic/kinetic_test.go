package kinetic

import (
	"testing"

	"pgregory.net/rapid"

	"github.com/schedd/schedd/internal/engine/enginetest"
)

func TestLeaderMatchesAScan(t *testing.T) {
	t.Run("int64", func(t *testing.T) { enginetest.Check(t, leaderMatchesAScan[int64]) })
	t.Run("float64", func(t *testing.T) { enginetest.Check(t, leaderMatchesAScan[float64]) })
}

func leaderMatchesAScan[T int64 | float64](t *rapid.T) {
	players := rapid.Int32Range(1, 9).Draw(t, "players")
	tournament, lines := New[T](int(players)), map[int32]Line[T]{}
	player, small := rapid.Int32Range(0, players-1), rapid.Int32Range(-9, 9)
	var now int32
	t.Repeat(map[string]func(*rapid.T){
		"enter": func(t *rapid.T) {
			p := player.Draw(t, "player")
			lines[p] = Line[T]{Base: T(small.Draw(t, "base")), Slope: T(small.Draw(t, "slope")), Since: now, Tie: small.Draw(t, "tie")}
			tournament.Enter(p, lines[p])
		},
		"withdraw": func(t *rapid.T) {
			p := player.Draw(t, "player")
			delete(lines, p)
			tournament.Withdraw(p)
		},
		"ask": func(t *rapid.T) {
			now += rapid.Int32Range(0, 3).Draw(t, "wait")
			leader, value, ok := tournament.Leader(now)
			best, entered := lines[leader]
			if ok != (len(lines) > 0) || ok && (!entered || value != best.At(now)) {
				t.Fatalf("leader %d at %v, %t, among %v", leader, value, ok, lines)
			}
			for p, l := range lines {
				if l.At(now) > value || l.At(now) == value && l.Tie < best.Tie {
					t.Fatalf("at %d, player %d is ahead of %d, among %v", now, p, leader, lines)
				}
			}
		},
	})
}
