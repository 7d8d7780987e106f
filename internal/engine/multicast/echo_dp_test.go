package multicast

import (
	"reflect"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/schedd/schedd/internal/engine/enginetest"
)

func TestEchoDPMatchesBruteForce(t *testing.T) {
	enginetest.Check(t, func(t *rapid.T) {
		p := keepPaperRules(randomProblem(t, 1))
		p.Channels = 1
		wantOptimum(t, p, EchoDP)
	})
}

// The example is the paper's Figure 1, and the tables those of its section 4. They
// differ from the printed ones in three ways:
//   - T[3,1] is printed as (6,4,2). Its cost of 1 belongs to the start 3.
//   - Rows 3 and 4 end with the candidate 10, which (8) includes and the print omits.
//   - At T[1,5] and T[3,2] both cases of (11) hold. The print takes the later start
//     there, and the earlier at T[2,1]; here it is always the earlier.
func TestEchoDPReproducesThePapersExample(t *testing.T) {
	p := unruled(4, 1, 0, 1, 3, 6)
	if r := mustSolve(t, p, EchoDP); r.Objective != 4 || !slices.Equal(startsOf(r.Plan), []int64{1, 6}) {
		t.Errorf("got %v at a cost of %v", r.Plan, r.Objective)
	}

	e, _ := newEchoTables(newDemand(p).plainTitle())
	e.fill(t.Context())
	wantA := [][]int64{
		{6, 4, 6, 10, 14, 14, 18},
		{3, 3, 6, 9, 8, 11, 14},
		{1, 3, 5, 3, 5, 7, 9, 11},
		{0, 1, 2, 3, 4},
	}
	wantB := [][]int64{
		{4, 4, 6, 10, 14, 14, 18},
		{3, 3, 6, 8, 8, 11, 14},
		{1, 3, 3, 3, 5, 7, 9, 11},
		{0, 1, 2, 3, 4},
		{0},
	}
	wantT := [][][3]int64{
		{{1, 3, 3}, {1, 3, 3}, {3, 4, 2}, {4, 4, 3}, {5, 4, 4}, {6, 5, 1}, {7, 5, 1}},
		{{1, 3, 3}, {3, 4, 2}, {4, 4, 3}, {6, 5, 1}, {6, 5, 1}, {7, 5, 1}, {8, 5, 1}},
		{{3, 4, 2}, {4, 4, 3}, {6, 5, 1}, {6, 5, 1}, {7, 5, 1}, {8, 5, 1}, {9, 5, 1}, {10, 5, 1}},
		{{6, 5, 1}, {7, 5, 1}, {8, 5, 1}, {9, 5, 1}, {10, 5, 1}},
	}
	gotT := make([][][3]int64, len(e.t))
	for i, row := range e.t {
		for _, k := range row {
			next, cell := e.following(k)
			gotT[i] = append(gotT[i], [3]int64{e.starts[k], int64(next) + 1, int64(cell) + 1})
		}
	}
	if !reflect.DeepEqual(e.a, wantA) {
		t.Errorf("A = %v", e.a)
	}
	if !reflect.DeepEqual(e.b, wantB) {
		t.Errorf("B = %v", e.b)
	}
	if !reflect.DeepEqual(gotT, wantT) {
		t.Errorf("T = %v", gotT)
	}
}
