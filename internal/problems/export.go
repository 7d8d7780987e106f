package problems

import (
	"iter"
	"strconv"
)

// fewLanes is how many channels a picture shows even if they are idle.
const fewLanes = 12

// rowsOf yields row(0) to row(n-1).
func rowsOf[T any](n int, row func(i int) T) iter.Seq[T] {
	return func(yield func(T) bool) {
		for i := 0; i < n && yield(row(i)); {
			i++
		}
	}
}

func describeNumbers(from, to float64) string {
	return strconv.FormatFloat(from, 'f', -1, 64) + " to " + strconv.FormatFloat(to, 'f', -1, 64)
}
