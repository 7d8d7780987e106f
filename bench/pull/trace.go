package main

import (
	"cmp"
	"encoding/csv"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"strconv"

	"github.com/schedd/schedd/internal/engine/pull"
)

// trace is a log of requests, in order of time.
type trace struct {
	hits  []hit
	pages int
}

type hit struct {
	second int64
	page   int
}

// generatedTrace returns twelve hours of requests for pages of Zipf popularity, the same
// in every run. Their rate swells and ebbs, and they come in visits, as a web page's do.
func generatedTrace() trace {
	const (
		seconds, pages, skew        = 12 * 3600, 1500, 1.2
		visitsPerSecond, swell      = 0.2, 0.6
		longestVisit, visitDuration = 5, 4
	)
	random := rand.New(rand.NewPCG(1, 0))
	popularity := rand.NewZipf(random, skew, 1, pages-1)
	t := trace{pages: pages}
	for second := range int64(seconds) {
		if random.Float64() >= visitsPerSecond*(1-swell*math.Cos(2*math.Pi*float64(second)/seconds)) {
			continue
		}
		for range 1 + random.IntN(longestVisit) {
			t.hits = append(t.hits, hit{second + random.Int64N(visitDuration), int(popularity.Uint64())})
		}
	}
	slices.SortStableFunc(t.hits, bySecond)
	return t
}

func bySecond(a, b hit) int { return cmp.Compare(a.second, b.second) }

// readTrace reads a file, or generates a trace if the path is empty.
func readTrace(path string) (trace, error) {
	if path == "" {
		return generatedTrace(), nil
	}
	file, err := os.Open(path)
	if err != nil {
		return trace{}, err
	}
	defer file.Close()
	rows, err := csv.NewReader(file).ReadAll()
	if err != nil {
		return trace{}, fmt.Errorf("read %s: %w", path, err)
	}
	if len(rows) < 2 || len(rows[0]) < 2 {
		return trace{}, fmt.Errorf("%s needs a header and rows of at, item and size", path)
	}
	var t trace
	pages := map[string]int{}
	for i, row := range rows[1:] {
		second, err := strconv.ParseInt(row[0], 10, 64)
		if err != nil {
			return trace{}, fmt.Errorf("%s, line %d: %w", path, i+2, err)
		}
		if _, known := pages[row[1]]; !known {
			pages[row[1]] = len(pages)
		}
		t.hits = append(t.hits, hit{second, pages[row[1]]})
	}
	t.pages = len(pages)
	slices.SortStableFunc(t.hits, bySecond)
	return t, nil
}

func (t trace) problem(goal pull.Goal, channels int, slotSeconds int64) *pull.Problem {
	const shortestWindow, longestWindow = 3, 20
	random := rand.New(rand.NewPCG(1, 1))
	p := &pull.Problem{Goal: goal, Channels: channels, Pages: t.pages}
	for _, h := range t.hits {
		at := (h.second - t.hits[0].second) / slotSeconds
		window := shortestWindow + random.Int64N(longestWindow-shortestWindow+1)
		p.Requests = append(p.Requests, pull.Request{Page: h.page, At: at, Deadline: at + window, Weight: 1})
	}
	return p
}
