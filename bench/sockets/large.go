package main

import (
	"encoding/json"
	"fmt"
	"runtime"
	"time"

	"github.com/schedd/schedd/bench/internal/service"
)

// cost is what one request takes.
type cost struct {
	time time.Duration
	// memory is how far the first request raises the peak of a fresh process.
	memory int64
}

// costOf reports the median time of several requests, one after another.
func (r *rig) costOf(body func(n int) call, n, runs int) (c cost, size int, err error) {
	request := body(n)
	err = r.serve(func(p *service.Process) error {
		if _, _, err := r.send(p, body(10)); err != nil { // It loads what any request needs.
			return err
		}
		before, err := p.Memory()
		if err != nil {
			return err
		}
		times := make([]time.Duration, runs)
		for i := range times {
			if times[i], _, err = r.send(p, request); err != nil {
				return err
			}
			if i == 0 {
				after, err := p.Memory()
				if c.memory = after.Peak - before.Now; err != nil {
					return err
				}
			}
		}
		c.time = percentile(times, 50)
		return nil
	})
	return c, len(request.body), err
}

// decodeTime is the median time that encoding/json needs to fill structs.
func decodeTime[Time, Duration any](body []byte) (time.Duration, error) {
	times := make([]time.Duration, 9)
	for i := range times {
		var request struct {
			Duration Duration `json:"duration"`
			Channels int      `json:"channels"`
			Bookings []struct {
				ID     string  `json:"id"`
				At     Time    `json:"at"`
				Weight float64 `json:"weight"`
			} `json:"bookings"`
		}
		runtime.GC()
		began := time.Now()
		if err := json.Unmarshal(body, &request); err != nil {
			return 0, err
		}
		times[i] = time.Since(began)
	}
	return percentile(times, 50), nil
}

func (r *rig) large() error {
	const n = 100_000
	for _, kind := range []struct {
		name   string
		body   func(int) call
		decode func([]byte) (time.Duration, error)
	}{
		{"at", bareBookings, decodeTime[float64, float64]},
		{"id, at, weight", numberedBookings, decodeTime[float64, float64]},
		{"id, at (second)", secondBookings, decodeTime[float64, float64]},
		{"id, instant", datedBookings, decodeTime[time.Time, string]},
	} {
		c, size, err := r.costOf(kind.body, n, 9)
		if err != nil {
			return err
		}
		peer, err := kind.decode(kind.body(n).body)
		if err != nil {
			return err
		}
		fmt.Printf("%-15s %4.1f MB  %5.1f ms, encoding/json %5.1f ms: %.2f×   memory %4.1f MB: %.1f× the body\n",
			kind.name, float64(size)/1e6, ms(c.time), ms(peer), ms(c.time)/ms(peer), float64(c.memory)/1e6, float64(c.memory)/float64(size))
	}
	return nil
}

func (r *rig) growth() error {
	for _, kind := range []struct {
		name string
		body func(int) call
	}{
		{"multicast", numberedBookings}, {"multicast CSV", bookingsTable},
		{"allocation", items("allocation")}, {"pull", pageRequests}, {"carousel", items("carousel")},
	} {
		small, _, err := r.costOf(kind.body, 100_000, 9)
		if err != nil {
			return err
		}
		large, _, err := r.costOf(kind.body, 1_000_000, 5)
		if err != nil {
			return err
		}
		fmt.Printf("%-14s %5.1f → %6.1f ms: %4.1f×   %5.1f → %5.1f MB: %4.1f×\n", kind.name, ms(small.time), ms(large.time), ms(large.time)/ms(small.time),
			float64(small.memory)/1e6, float64(large.memory)/1e6, float64(large.memory)/float64(small.memory))
	}
	return nil
}
