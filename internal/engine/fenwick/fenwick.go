// Package fenwick keeps prefix sums of a changing array, in logarithmic time.
package fenwick

// Tree is a Fenwick tree. make(Tree, n) stands for n zeros.
type Tree []int64

// Add adds an amount to element i. Beyond the last element it does nothing.
func (t Tree) Add(i int, amount int64) {
	for ; i < len(t); i |= i + 1 {
		t[i] += amount
	}
}

// Before sums the elements before i.
func (t Tree) Before(i int) (sum int64) {
	for ; i > 0; i &= i - 1 {
		sum += t[i-1]
	}
	return sum
}
