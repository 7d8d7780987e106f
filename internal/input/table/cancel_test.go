package table_test

import (
	"context"
	"errors"
	"strings"
	"testing"

	"github.com/schedd/schedd/internal/input"
	"github.com/schedd/schedd/internal/input/table"
	"github.com/schedd/schedd/internal/problem/multicast"
)

// endingContext ends once it has been asked a number of times.
type endingContext struct {
	context.Context
	left int
}

func (c *endingContext) Err() error {
	if c.left--; c.left < 0 {
		return context.Canceled
	}
	return nil
}

func TestReadingStopsInEveryPassOnceTheClientHasLeft(t *testing.T) {
	const rows = 1000
	file := []byte("at,title\n" + strings.Repeat("1,A\n", rows))
	for _, patience := range []int{0, rows / 2, rows * 3 / 2} {
		ctx := &endingContext{Context: t.Context(), left: patience}
		_, err := table.Convert(ctx, file, layout, table.Options{Room: func(int64) error { return nil }}, input.NewBuilder(multicast.Kind.RequestShape(), 0))
		if !errors.Is(err, context.Canceled) || ctx.left < -10 {
			t.Errorf("after %d rows: got %v, %d rows late", patience, err, -ctx.left)
		}
	}
}
