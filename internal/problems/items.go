package problems

import (
	"fmt"

	"github.com/schedd/schedd/internal/wire"
)

// catalogue is the list of items that allocation and carousel requests share.
type catalogue struct {
	rows            *wire.List
	ids, popularity wire.Column
	index           *wire.Index
}

func readCatalogue(root wire.Object) catalogue {
	rows := root.List("items")
	c := catalogue{rows: rows, ids: rows.Column("id"), popularity: rows.Column("popularity")}
	c.index = c.ids.Index()
	if totalWeight(c.popularity) == 0 {
		rows.Reject("every popularity is 0; give at least one item a popularity above 0")
	}
	return c
}

// find returns the index of the item that a plan names.
func (c catalogue) find(id wire.Value) int {
	item := c.index.Find(id.Bytes())
	if item < 0 {
		id.Reject("unknown item %s; use an id from items", id)
	}
	return item
}

func (c catalogue) name(item int) string { return c.ids.At(item).Text() }

func (c catalogue) itemText(item int) string { return fmt.Sprintf("item %q", c.name(item)) }

// violation returns a broken rule that is one item's.
func (c catalogue) violation(rule string, item int, words string) Violation {
	return Violation{Rule: rule, Pointer: c.rows.Row(item).Pointer(), Detail: c.itemText(item) + " " + words}
}

func tooManyChannels(used, allowed int) Violation {
	return Violation{Rule: "channels", Pointer: "/plan/channels",
		Detail: fmt.Sprintf("the plan has %s, and may have %d", counted(used, "channel"), allowed)}
}
