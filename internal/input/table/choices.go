package table

import (
	"maps"
	"slices"
	"strconv"
	"strings"
)

// dateField and zoneField name, in the columns option, the columns that give the day
// of bare times and the time zone of local ones.
const dateField, zoneField = "date", "timezone"

// companions are the columns that complete a time, and are no field of their own.
var companions = []string{dateField, zoneField}

// choices holds the columns option: a header, a number or nothing, by field.
type choices map[string]string

func (r *reading) chosenColumns() (choices, error) {
	chosen := choices{}
	for pair := range strings.SplitSeq(r.Columns, ",") {
		field, column, ok := strings.Cut(strings.Replace(pair, "=", ":", 1), ":")
		field = strings.TrimSpace(field)
		own, isOwn := r.ownField(field)
		switch {
		case ok && !isOwn:
			r.foreign = append(r.foreign, strings.TrimSpace(pair))
		case ok && slices.Contains(r.choosable(), own):
			chosen[own] = strings.TrimSpace(column)
		case strings.TrimSpace(pair) != "":
			return nil, fault(0, "columns", "%s must be a field, a colon and its column's header or number; the fields are %s",
				quoted(pair), strings.Join(r.choosable(), ", "))
		}
	}
	return chosen, nil
}

// prefix is what the columns option puts before this table's fields, as in titles.id.
func (r *reading) prefix() string {
	if r.side == nil {
		return ""
	}
	return r.side.Field + "."
}

// ownField strips a name in the columns option of its prefix, unless it is for another table.
func (r *reading) ownField(name string) (field string, isOwn bool) {
	if r.side != nil {
		return strings.CutPrefix(name, r.prefix())
	}
	return name, !slices.ContainsFunc(r.Sides, func(s Side) bool { return strings.HasPrefix(name, s.Field+".") })
}

// choosable returns the names that the columns option takes.
func (r *reading) choosable() []string {
	var names []string
	for _, field := range r.Fields {
		if field.Kind == Time && !slices.Contains(names, dateField) {
			names = append(names, companions...)
		}
		names = append(names, field.Name)
	}
	return names
}

// columnNumber spells a column's index as the columns option does.
func columnNumber(index int) string { return strconv.Itoa(index + 1) }

// advice returns the whole columns option with some choices changed, so that it
// can be used as it stands.
func (r *reading) advice(changes choices) string {
	all := maps.Clone(r.chosen)
	maps.Copy(all, changes)
	pairs := slices.Clone(r.foreign)
	for _, field := range r.choosable() {
		if column, isChosen := all[field]; isChosen {
			pairs = append(pairs, r.prefix()+field+":"+column)
		}
	}
	return "columns=" + strings.Join(pairs, ",")
}

// eitherOf refuses two columns that fit one field equally well.
func (r *reading) eitherOf(h header, field string, a, b int) error {
	return fault(h.line, "columns", "the columns %s and %s could both be %s; set %s or %s", quoted(h.cell(a)), quoted(h.cell(b)), field,
		r.advice(choices{field: columnNumber(a)}), r.advice(choices{field: columnNumber(b)}))
}

// chosenAmong returns the columns that a choice names: by number, else by the whole
// header, else by the header without its remark and punctuation.
func chosenAmong(row record, names []string, choice string) []int {
	if number, err := strconv.Atoi(choice); err == nil && number >= 1 && number <= row.columns() {
		return []int{number - 1}
	}
	name, _ := splitHeader(choice)
	var exact, loose []int
	for i, cell := range row.cells {
		if choice != "" && strings.EqualFold(cell, choice) {
			exact = append(exact, i)
		} else if name != "" && names[i] == name {
			loose = append(loose, i)
		}
	}
	if len(exact) > 0 {
		return exact
	}
	return loose
}
