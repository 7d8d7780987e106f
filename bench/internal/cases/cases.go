// Package cases reads the benchmarks' case files.
//
// Each line of a file, which may be gzipped, is {"name": …, "request": …}. A
// request is one to /v1/multicast in whole numbers, or one to /v1/pull.
package cases

import (
	"compress/gzip"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/schedd/schedd/internal/engine/multicast"
)

// Case is a named problem.
type Case struct {
	Name    string
	Problem *multicast.Problem
	// Offset is what the request's objective has beyond the problem's.
	Offset int64
}

// Read returns the cases of some files. A pull request for total_response becomes
// a timetable of titles that last one slot; those for other goals are left out.
func Read(paths []string) ([]Case, error) {
	var cases []Case
	for _, path := range paths {
		more, err := readFile(path)
		if err != nil {
			return nil, fmt.Errorf("read %s: %w", path, err)
		}
		cases = append(cases, more...)
	}
	return cases, nil
}

func readFile(path string) ([]Case, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	var text io.Reader = file
	if strings.HasSuffix(path, ".gz") {
		if text, err = gzip.NewReader(file); err != nil {
			return nil, err
		}
	}
	var cases []Case
	for lines, n := json.NewDecoder(text), 1; ; n++ {
		var line struct {
			Name    string  `json:"name"`
			Request request `json:"request"`
		}
		if err := lines.Decode(&line); errors.Is(err, io.EOF) {
			return cases, nil
		} else if err != nil {
			return nil, fmt.Errorf("case %d: %w", n, err)
		}
		if goal := line.Request.Goal; goal != "" && goal != "total_response" {
			continue
		}
		c := Case{Name: line.Name, Offset: line.Request.bookPages()}
		if c.Problem, err = line.Request.problem(); err != nil {
			return nil, fmt.Errorf("case %d: %w", n, err)
		}
		cases = append(cases, c)
	}
}
