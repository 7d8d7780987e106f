package intake

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"github.com/schedd/schedd/internal/input"
)

// rowPointer matches the pointer of a row or of one of its fields.
var rowPointer = regexp.MustCompile(`/([a-z_]+)/(\d+)(?:/([a-z_]+))?`)

// relocate restates a fault in the merged document as one in what the user sent.
func (in *reading) relocate(fault *input.Fault) {
	if fault.Pointer == nil {
		return
	}
	member, _, _ := strings.Cut(strings.TrimPrefix(*fault.Pointer, "/"), "/")
	_, isParameter := in.fields[member]
	if in.table == nil {
		if isParameter {
			fault.Parameter, fault.Line = member, 0
		}
		return
	}
	fault.Detail = rowPointer.ReplaceAllStringFunc(fault.Detail, func(pointer string) string {
		if line, _ := in.locate(pointer); line > 0 {
			return "line " + strconv.Itoa(line)
		}
		return pointer
	})
	line, header := in.locate(*fault.Pointer)
	if fault.Line = line; header != "" && line > 0 {
		fault.Detail = fmt.Sprintf("in the column %q: %s", input.Excerpt(header), fault.Detail)
	}
	if _, inTable := in.table.Members[member]; !inTable {
		fault.Parameter = member
	}
}

func (in *reading) locate(pointer string) (line int, header string) {
	parts := rowPointer.FindStringSubmatch(pointer)
	if parts == nil {
		if member := strings.TrimPrefix(pointer, "/"); len(in.table.Members[member]) > 0 && in.table.Members[member][0] != '[' {
			return in.table.Locate(member, 0, member)
		}
		return 0, ""
	}
	row, _ := strconv.Atoi(parts[2])
	return in.table.Locate(parts[1], row, parts[3])
}
