package usage

import "testing"

var kept []byte

func TestLeastCountsWhatTheLightestRunAllocates(t *testing.T) {
	sizes := []int{16 << 20, 4 << 20, 8 << 20}
	c := Least(len(sizes), func() { kept, sizes = make([]byte, sizes[0]), sizes[1:] })
	if len(sizes) > 0 || c.AllocatedMiB < 4 || c.AllocatedMiB > 5 {
		t.Errorf("%d runs are left, and the least allocated %g MiB", len(sizes), c.AllocatedMiB)
	}
	if peak := PeakBytes(); peak < 2*int64(len(kept)) {
		t.Errorf("the peak is %d bytes", peak)
	}
}
