package problem

import (
	"iter"
	"strconv"
)

// FewLanes is how many channels a picture shows even if they are idle.
const FewLanes = 12

// RowsOf yields row(0) to row(n-1).
func RowsOf[T any](n int, row func(i int) T) iter.Seq[T] {
	return func(yield func(T) bool) {
		for i := 0; i < n && yield(row(i)); {
			i++
		}
	}
}

// DescribeNumbers words a span of a picture's axis.
func DescribeNumbers(from, to float64) string {
	return strconv.FormatFloat(from, 'f', -1, 64) + " to " + strconv.FormatFloat(to, 'f', -1, 64)
}
