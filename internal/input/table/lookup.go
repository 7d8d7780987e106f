package table

import (
	"fmt"
	"slices"
	"strconv"
	"time"

	"github.com/schedd/schedd/internal/input"
	"github.com/schedd/schedd/internal/input/clock"
)

// lookupTable gathers the one value of each key.
type lookupTable struct {
	*Lookup
	reading *reading
	// key and value are nil if the table has no such column.
	key, value *column
	keys       []string
	entries    map[string]entry
}

// entry is a key's value, also as JSON, and the line that first gave it.
type entry struct {
	line  int
	value value
	json  string
}

func (r *reading) newLookupTable(columns []*column) *lookupTable {
	t := &lookupTable{Lookup: r.Lookup, reading: r, entries: map[string]entry{}}
	for _, c := range columns {
		if t.Lookup != nil && c.Name == t.Value {
			t.value = c
		} else if t.Lookup != nil && c.Name == t.Key {
			t.key = c
		}
	}
	return t
}

func (t *lookupTable) add(row record, v value) error {
	key := ""
	if t.key != nil {
		name, _ := t.reading.read(t.key, row) // Any cell is text.
		key = name.text
	}
	first, known := t.entries[key]
	if known && first.value == v {
		return nil
	}
	json := string(t.reading.appendJSON(nil, t.value, v))
	if !known {
		t.keys, t.entries[key] = append(t.keys, key), entry{line: row.line, value: v, json: json}
	} else if first.json != json && !sameDuration(first.json, json) {
		rows := "for the same " + t.Key
		if key == "" {
			rows = "and neither has a " + t.Key
		}
		return badCell{
			words: fmt.Sprintf("differs from line %d, %[5]s; give each %[2]s one %[3]s, or if the column is something else, such as time watched, "+
				"give %[3]s in the request and set %[4]s", first.line, t.Key, t.Value, t.withoutValues(), rows),
			parameter: "columns",
		}
	}
	return nil
}

func (t *lookupTable) withoutValues() string { return t.reading.advice(choices{t.Value: ""}) }

// sameDuration compares two JSON values, such as "117m" and "1:57:00".
func sameDuration(a, b string) bool {
	length := func(value string) (time.Duration, error) {
		if text, err := strconv.Unquote(value); err == nil {
			return clock.ParseDuration(text)
		}
		return time.ParseDuration(value + "s")
	}
	first, err := length(a)
	second, _ := length(b)
	isText := func(value string) bool { return value[0] == '"' }
	return err == nil && isText(a) == isText(b) && first == second
}

func (t *lookupTable) writeTo(out input.Builder) error {
	if entry, given := t.entries[""]; given {
		out.Set(t.Value, []byte(entry.json), entry.line, t.value.header)
	}
	keys := slices.DeleteFunc(t.keys, func(key string) bool { return key == "" })
	if len(keys) == 0 {
		return nil
	}
	rows := out.Rows(t.List)
	id, value := rows.Column("id", t.key.header), rows.Column(t.Value, t.value.header)
	for _, key := range keys {
		entry := t.entries[key]
		if err := rows.Begin(entry.line); err != nil {
			return err
		}
		rows.Set(id, appendText(nil, key))
		rows.Set(value, []byte(entry.json))
		rows.End()
	}
	if t.reading.Duration != "" {
		t.reading.warn("The column %s overrides the request's %s; to ignore the column, set %s", quoted(t.value.header), t.Value, t.withoutValues())
	}
	return nil
}
