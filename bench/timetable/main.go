// Command timetable measures multicast.Solve on many titles.
//
//	go run ./bench/timetable day
//	go run ./bench/timetable idle
//	go run ./bench/timetable hint [CASES.jsonl[.gz]...]
//	go run ./bench/timetable race [-limit 10s] [-cores 2] [-highs PROGRAM] [CASES.jsonl[.gz]...]
//
// day schedules 100,000 bookings for 200 titles on 300 channels, and fails unless
// it has a plan within 1 s and a proven gap of 5% within 60 s, in under 1 GiB.
//
// idle moves the later half of the bookings by a day and by a year, and compares
// the time and memory needed for a gap of 1%. Any pause makes it another problem,
// so the request with none is shown only for scale.
//
// hint changes 1% of a day's bookings, and solves again with and without the old plan as
// a hint. It fails unless the hinted solve reaches the other's objective in a fifth of its
// time, and moves under 10% of the streams. These three use one core.
//
// race shows objective and gap over time. With no file, it generates catalogues of 30 to
// 30,000 titles. Each line of a file is {"name": …, "request": …}, with a request in whole
// numbers to /v1/multicast, or to /v1/pull for total_response. -highs names the program of
// conda-forge's package highs, which then gets the time-indexed model of each case.
package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"runtime"
)

func main() {
	runtime.GOMAXPROCS(1)
	if err := run(context.Background(), os.Args[1:]); err != nil {
		fmt.Fprintln(os.Stderr, "timetable:", err)
		os.Exit(1)
	}
}

func run(ctx context.Context, args []string) error {
	switch {
	case len(args) == 1 && args[0] == "day":
		return showDay(ctx)
	case len(args) == 1 && args[0] == "idle":
		return showIdle(ctx)
	case len(args) > 0 && args[0] == "hint":
		return showHint(ctx, args[1:])
	case len(args) > 0 && args[0] == "race":
		return showRace(ctx, args[1:])
	}
	return errors.New("usage: timetable day | idle | hint [files] | race [-limit 10s] [-cores 2] [-highs PROGRAM] [files]")
}
