package hull_test

import (
	"testing"

	"pgregory.net/rapid"

	"github.com/schedd/schedd/internal/engine/enginetest"
	"github.com/schedd/schedd/internal/engine/hull"
)

func TestLowestMatchesAScanOfEveryLine(t *testing.T) {
	enginetest.Check(t, func(t *rapid.T) {
		// At the larger scale, cross products need about 85 bits.
		scale := rapid.SampledFrom([]int64{1, 1 << 24}).Draw(t, "scale")
		var (
			envelope hull.Envelope
			lines    []hull.Line
			fall, x  int64
			newest   int
		)
		for id := range rapid.IntRange(1, 60).Draw(t, "lines") {
			fall += scale * rapid.Int64Range(0, 4).Draw(t, "steeper")
			height := fall*x + scale*scale*rapid.Int64Range(-20, 200).Draw(t, "height")
			lines = append(lines, hull.Line{Height: height, Fall: fall, ID: id})
			envelope.Add(lines[id])
			if rapid.Bool().Draw(t, "skip query") {
				continue
			}
			x += scale * rapid.Int64Range(0, 5).Draw(t, "further")
			got := envelope.Lowest(x)
			for _, l := range lines {
				if l.At(x) < got.At(x) {
					t.Fatalf("at %d, %v is below %v", x, l, got)
				}
			}
			if got.ID < newest {
				t.Fatalf("line %d was returned after line %d", got.ID, newest)
			}
			newest = got.ID
		}
	})
}
