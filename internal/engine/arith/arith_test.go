package arith_test

import (
	"math"
	"math/big"
	"testing"

	"pgregory.net/rapid"

	"github.com/schedd/schedd/internal/engine/arith"
	"github.com/schedd/schedd/internal/engine/enginetest"
)

func product(a, b int64) *big.Int { return new(big.Int).Mul(big.NewInt(a), big.NewInt(b)) }

func TestRoundingUpFindsTheLeastMultiple(t *testing.T) {
	enginetest.Check(t, func(t *rapid.T) {
		n, step := rapid.Int64Range(-1<<61, 1<<61).Draw(t, "n"), rapid.Int64Range(1, 1<<61).Draw(t, "step")
		multiple := arith.NextMultiple(n, step)
		if multiple%step != 0 || multiple < n || multiple-step >= n {
			t.Fatalf("NextMultiple gives %d", multiple)
		}
		if got := arith.CeilDiv(n, step); got != multiple/step {
			t.Fatalf("CeilDiv gives %d, want %d", got, multiple/step)
		}
	})
}

func TestGCDMatchesBigIntegers(t *testing.T) {
	enginetest.Check(t, func(t *rapid.T) {
		common := rapid.Int64Range(1, 1<<30).Draw(t, "common")
		a, b := common*rapid.Int64Range(0, 1<<30).Draw(t, "a"), common*rapid.Int64Range(-1<<30, 1<<30).Draw(t, "b")
		if got, want := arith.GCD(a, b), new(big.Int).GCD(nil, nil, big.NewInt(a), big.NewInt(b)); got != want.Int64() {
			t.Fatalf("GCD gives %d, want %d", got, want)
		}
	})
}

func TestLCMWithinKeepsItsLimit(t *testing.T) {
	for _, c := range []struct{ a, b, limit, want int64 }{
		{4, 6, 12, 12}, {4, 6, 11, 0}, {1, 1, 1, 1}, {1 << 62, 1 << 61, math.MaxInt64, 1 << 62}, {1 << 62, 3, math.MaxInt64, 0},
	} {
		if got, ok := arith.LCMWithin(c.a, c.b, c.limit); got != c.want || ok != (c.want > 0) {
			t.Errorf("LCMWithin(%d, %d, %d) = %d, %t; want %d", c.a, c.b, c.limit, got, ok, c.want)
		}
	}
}

func TestProductLessMatchesBigIntegers(t *testing.T) {
	enginetest.Check(t, func(t *rapid.T) {
		n := rapid.SliceOfN(rapid.Int64Min(0), 4, 4).Draw(t, "factors")
		if got := arith.ProductLess(n[0], n[1], n[2], n[3]); got != (product(n[0], n[1]).Cmp(product(n[2], n[3])) < 0) {
			t.Fatalf("ProductLess gives %t", got)
		}
		if arith.ProductLess(n[0], n[1], n[1], n[0]) {
			t.Fatal("a product is less than itself")
		}
	})
}

func TestCeilDivAroundZero(t *testing.T) {
	for n, want := range map[int64]int64{-5: -1, -4: -1, -3: 0, 0: 0, 1: 1, 4: 1, 5: 2} {
		if got := arith.CeilDiv(n, 4); got != want {
			t.Errorf("CeilDiv(%d, 4) = %d, want %d", n, got, want)
		}
	}
}
