package allocation

import (
	"cmp"
	"context"

	"github.com/schedd/schedd/internal/engine"
)

// fptas returns a two-channel plan within 1 + ε times its bound, in O(N²/ε) time.
// It starts from the ordered cut and the packet bound, which are within a factor of
// 4 of each other, and does nothing more if they already meet the guarantee.
//
// The paper says only that the knapsack's scheme carries over. That one rounds
// profits, which is not enough: with (popularity, length) of (1000, 1), (1, 1) and
// (0, 10⁶), the first item alone has 99.9% of the best profit, at 500 times the least
// delay. So this rounds lengths and keeps weights exact.
//
// Counting in units of u packets misjudges a period by at most N(u − 1), and so a
// cost by at most E = N(u − 1) × the total weight. The table's best cost is then at
// most E above the optimum, and its plan costs at most E more than that.
func (s *solve) fptas(ctx context.Context) error {
	if !s.cutAndBound(ctx) {
		return nil
	}
	epsilon := cmp.Or(s.problem.Epsilon, DefaultEpsilon)
	if s.cost > s.bound*(1+epsilon) {
		perPacket := float64(len(s.items)) * s.total.weight
		t := s.knapsackTable(1 + int64(epsilon*s.bound/(2*perPacket)))
		if t.bytes() > engine.MemoryBudget {
			return tooLarge(FPTAS, t.bytes(), "a larger epsilon, or "+engine.Auto)
		}
		a, cost := s.fillKnapsack(ctx, t)
		if a == nil {
			return nil
		}
		s.offer(FPTAS, a)
		s.raise(cost - float64(t.unit-1)*perPacket)
	}
	s.algorithm, s.stop = FPTAS, engine.ByCompletion
	return nil
}
