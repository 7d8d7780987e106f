package main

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

type benchCase struct {
	name    string
	problem *multicast.Problem
}

// request is the part of a multicast request that has one title and whole numbers.
type request struct {
	Duration   int64  `json:"duration"`
	Channels   int    `json:"channels"`
	Grid       int64  `json:"grid"`
	MaxWait    *int64 `json:"max_wait"`
	MaxStreams *int64 `json:"max_streams"`
	StreamCost int64  `json:"stream_cost"`
	NotBefore  *int64 `json:"not_before"`
	Bookings   []struct {
		At      int64  `json:"at"`
		Weight  *int64 `json:"weight"`
		MaxWait *int64 `json:"max_wait"`
	} `json:"bookings"`
	Pinned  []multicast.Pin    `json:"pinned"`
	Outages []multicast.Outage `json:"outages"`
}

func readCases(path string) ([]benchCase, error) {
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
	var cases []benchCase
	for lines := json.NewDecoder(text); ; {
		var line struct {
			Name    string  `json:"name"`
			Request request `json:"request"`
		}
		if err := lines.Decode(&line); errors.Is(err, io.EOF) {
			return cases, nil
		} else if err != nil {
			return nil, fmt.Errorf("case %d: %w", len(cases)+1, err)
		}
		if line.Request.Duration < 1 || len(line.Request.Bookings) == 0 {
			return nil, fmt.Errorf("case %d needs a duration and a booking", len(cases)+1)
		}
		cases = append(cases, benchCase{name: line.Name, problem: line.Request.problem()})
	}
}

func (r *request) problem() *multicast.Problem {
	p := &multicast.Problem{
		Durations: []int64{r.Duration}, Channels: max(r.Channels, 1), Grid: max(r.Grid, 1),
		MaxStreams: valueOr(r.MaxStreams, multicast.NoLimit), StreamCost: r.StreamCost,
		NotBefore: valueOr(r.NotBefore, multicast.Whenever), Pinned: r.Pinned, Outages: r.Outages,
	}
	for _, b := range r.Bookings {
		maxWait := valueOr(b.MaxWait, valueOr(r.MaxWait, multicast.NoLimit))
		p.Bookings = append(p.Bookings, multicast.Booking{At: b.At, Weight: valueOr(b.Weight, 1), MaxWait: maxWait})
	}
	return p
}

func valueOr(value *int64, otherwise int64) int64 {
	if value == nil {
		return otherwise
	}
	return *value
}
