package problem

import (
	"fmt"
	"slices"

	"github.com/schedd/schedd/internal/input"
)

// Catalogue reads the list of items that allocation and carousel requests share.
type Catalogue struct {
	Rows       *input.List
	IDs        input.Texts
	Popularity []float64
	index      *input.Index
}

// DecodeCatalogue reads the items' ids and popularity.
func DecodeCatalogue(root input.Object) Catalogue {
	rows := root.List("items")
	ids := rows.Column("id")
	c := Catalogue{Rows: rows, IDs: ids.Texts(), Popularity: rows.Column("popularity").Floats(), index: ids.Index()}
	if slices.Max(c.Popularity) == 0 {
		rows.Reject("every popularity is 0; give at least one item a popularity above 0")
	}
	return c
}

// Find returns the index of the item that a plan names.
func (c Catalogue) Find(id input.Value) int {
	item := c.index.Find(id.Bytes())
	if item < 0 {
		id.Reject("unknown item %s; use an id from items", id)
	}
	return item
}

// Fits reports whether an optional column is nil or has so many rows.
func Fits[T any](column []T, rows int) bool { return column == nil || len(column) == rows }

// Cell returns a row of an optional column, or absent if the column is nil.
func Cell[T any](column []T, row int, absent T) T {
	if column == nil {
		return absent
	}
	return column[row]
}

// ItemViolation returns a broken rule that is one item's.
func ItemViolation[R ~string](rule R, ids input.Texts, item int, words string) Violation {
	return Violation{Rule: string(rule), Pointer: Row("items", item), Detail: fmt.Sprintf("item %q %s", ids.At(item), words)}
}

// TooManyChannels returns the violation of a plan that lists too many channels.
func TooManyChannels(used, allowed int) Violation {
	return Violation{Rule: "channels", Pointer: "/plan/channels",
		Detail: fmt.Sprintf("the plan has %s, and may have %d", Counted(used, "channel"), allowed)}
}
