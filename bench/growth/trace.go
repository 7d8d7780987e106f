package main

import (
	"encoding/csv"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"

	"github.com/schedd/schedd/internal/engine/multicast"
)

// traceFamilies makes a family of each file.
func traceFamilies(paths []string) ([]family, error) {
	var traces []family
	for _, path := range paths {
		times, err := readTimes(path)
		if err != nil {
			return nil, fmt.Errorf("read %s: %w", path, err)
		}
		traces = append(traces, family{filepath.Base(path), len(times), repeated(times)})
	}
	return traces, nil
}

// readTimes returns the first column of a table, ascending.
func readTimes(path string) ([]int64, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	rows, err := csv.NewReader(file).ReadAll()
	if err != nil {
		return nil, err
	}
	if len(rows) < 2 {
		return nil, fmt.Errorf("it needs a header and a booking, and has %d rows", len(rows))
	}
	times := make([]int64, len(rows)-1)
	for i, row := range rows[1:] {
		times[i], err = strconv.ParseInt(row[0], 10, 64)
		if err != nil {
			return nil, fmt.Errorf("row %d: %w", i+2, err)
		}
	}
	slices.Sort(times)
	return times, nil
}

// repeated plays a trace as often as the bookings need, for 8 channels and no grid.
func repeated(trace []int64) generator {
	return func(bookings int, _ uint64) *multicast.Problem {
		span, times := trace[len(trace)-1]-trace[0]+1, make([]int64, bookings)
		for i := range times {
			times[i] = trace[i%len(trace)] + span*int64(i/len(trace))
		}
		return oneTitle(times, film, 8)
	}
}
