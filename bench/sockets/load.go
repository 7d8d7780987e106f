package main

import (
	"fmt"
	"slices"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/schedd/schedd/bench/internal/service"
)

const (
	clients  = 16
	loadTime = 4 * time.Second
)

// load sends a call from several clients for loadTime, and returns each one's
// latency. With a rate, calls are sent on a schedule and timed from their turn,
// so a stall counts against every call that it delays.
func (r *rig) load(p *service.Process, c call, clients int, rate float64) (perSecond float64, latencies []time.Duration, err error) {
	var group errgroup.Group
	began, each := time.Now(), make([][]time.Duration, clients)
	for client := range clients {
		group.Go(func() error {
			for turn := client; time.Since(began) < loadTime; turn += clients {
				due := time.Now()
				if rate > 0 {
					due = began.Add(time.Duration(float64(turn) / rate * float64(time.Second)))
					time.Sleep(time.Until(due))
				}
				if _, _, err := r.send(p, c); err != nil {
					return err
				}
				each[client] = append(each[client], time.Since(due))
			}
			return nil
		})
	}
	err = group.Wait()
	latencies = slices.Concat(each...)
	return float64(len(latencies)) / time.Since(began).Seconds(), latencies, err
}

func (r *rig) small() error {
	return r.serve(func(p *service.Process) error {
		probes, _, err := r.load(p, call{route: "/healthz"}, clients, 0)
		if err != nil {
			return err
		}
		solve := call{route: "/v1/multicast", body: []byte(`{"duration":4,"channels":2,"bookings":[{"at":0},{"at":1},{"at":3},{"at":6}]}`)}
		solves, _, err := r.load(p, solve, clients, 0)
		if err != nil {
			return err
		}
		_, latencies, err := r.load(p, solve, clients, solves/2)
		if err == nil {
			fmt.Printf("/healthz %.0f a second, solves %.0f: %.2f   99th percentile at half load %.1f ms\n",
				probes, solves, solves/probes, ms(percentile(latencies, 99)))
		}
		return err
	})
}

func (r *rig) workers() error {
	var rates [2]float64
	for i := range rates {
		err := r.serve(func(p *service.Process) (err error) {
			rates[i], _, err = r.load(p, quietWeeks(), 4, 0)
			return err
		}, "--workers", fmt.Sprint(i+1))
		if err != nil {
			return err
		}
	}
	fmt.Printf("one worker %.1f solves a second, two %.1f: %.2f×\n", rates[0], rates[1], rates[1]/rates[0])
	return nil
}

func (r *rig) probes() error {
	return r.serve(func(p *service.Process) error {
		long, job := catalogue(120, 4, 60), ""
		long.async = true
		for range 8 {
			var err error
			if _, job, err = r.send(p, long); err != nil {
				return err
			}
		}
		for _, route := range []string{"/healthz", "/readyz", job} {
			_, latencies, err := r.load(p, call{route: route}, 1, 50)
			if err != nil {
				return err
			}
			busy, err := p.Metric(r.ctx, "schedd_workers_busy")
			if err != nil {
				return err
			}
			fmt.Printf("%-9.9s median %.1f ms, slowest %.1f ms, with %.0f of 2 workers busy\n",
				route, ms(percentile(latencies, 50)), ms(percentile(latencies, 100)), busy)
		}
		return nil
	}, "--workers", "2")
}
