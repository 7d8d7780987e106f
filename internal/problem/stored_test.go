package problem

import (
	"bytes"
	"io"
	"testing"
)

func TestGatherHoldsALargeResultWithNoRoomToSpare(t *testing.T) {
	piece := []byte("0123456789abcdef")
	for _, pieces := range []int{1, smallResult / len(piece), smallResult/len(piece) + 1} {
		got, err := Gather(func(out io.Writer) (err error) {
			for i := 0; i < pieces && err == nil; i++ {
				_, err = out.Write(piece)
			}
			return err
		})
		if err != nil || !bytes.Equal(got, bytes.Repeat(piece, pieces)) || len(got) > smallResult && cap(got) != len(got) {
			t.Errorf("%d pieces: %d bytes in room for %d, %v", pieces, len(got), cap(got), err)
		}
	}
}
