package main

import (
	"fmt"
	"math"
	"math/rand/v2"
	"time"
)

// rows returns head, then n rows with a separator between them, then tail.
func rows(head, separator, tail string, n int, row func(i int, random *rand.Rand) string) []byte {
	random, body := rand.New(rand.NewPCG(1, uint64(n))), []byte(head)
	for i := range n {
		if i > 0 {
			body = append(body, separator...)
		}
		body = append(body, row(i, random)...)
	}
	return append(body, tail...)
}

func list(head string, n int, row func(i int, random *rand.Rand) string) []byte {
	return rows(head+"[", ",", "]}", n, row)
}

// second returns a time in the days that n bookings fill at 100,000 a day. Demand
// peaks in the evening.
func second(n int, random *rand.Rand) int {
	const day = 24 * 60 * 60
	for {
		at := random.IntN(day * max(n/100_000, 1))
		if 2.4*random.Float64() < 1.4+math.Cos(2*math.Pi*(float64(at)/day-20.0/24)) {
			return at
		}
	}
}

func instant(n int, random *rand.Rand) time.Time {
	return time.Date(2027, time.March, 5, 0, 0, second(n, random), 0, time.UTC)
}

func bareBookings(n int) call {
	return call{route: "/v1/multicast", body: list(`{"duration":117,"channels":8,"bookings":`, n, func(_ int, random *rand.Rand) string {
		return fmt.Sprintf(`{"at":%d}`, second(n, random)/60)
	})}
}

// secondBookings has sixty times the candidate starts, so the solve dominates.
func secondBookings(n int) call {
	return call{route: "/v1/multicast", body: list(`{"duration":7020,"channels":8,"bookings":`, n, func(i int, random *rand.Rand) string {
		return fmt.Sprintf(`{"id":"b%07d","at":%d}`, i, second(n, random))
	})}
}

func numberedBookings(n int) call {
	return call{route: "/v1/multicast", body: list(`{"duration":117,"channels":8,"bookings":`, n, func(i int, random *rand.Rand) string {
		return fmt.Sprintf(`{"id":"b%07d","at":%d,"weight":%d}`, i, second(n, random)/60, 1+random.IntN(4))
	})}
}

func datedBookings(n int) call {
	return call{route: "/v1/multicast", body: list(`{"duration":"117m","channels":8,"bookings":`, n, func(i int, random *rand.Rand) string {
		return fmt.Sprintf(`{"id":"b%07d","at":%q}`, i, instant(n, random).Format(time.RFC3339))
	})}
}

func bookingsTable(n int) call {
	return call{route: "/v1/multicast?duration=117m&channels=8&timezone=UTC", body: rows("id,at\n", "\n", "\n", n, func(i int, random *rand.Rand) string {
		return fmt.Sprintf("b%07d,%s", i, instant(n, random).Format(time.DateTime))
	})}
}

// The other problems run their simplest algorithms, so that reading and writing dominate.

func items(problem string) func(n int) call {
	return func(n int) call {
		return call{route: "/v1/" + problem, body: list(`{"algorithm":"flat","channels":8,"items":`, n, func(i int, random *rand.Rand) string {
			return fmt.Sprintf(`{"id":"i%07d","popularity":%d,"length":%d}`, i, 1+random.IntN(1000), 1+random.IntN(20))
		})}
	}
}

func pageRequests(n int) call {
	return call{route: "/v1/pull", body: list(`{"algorithm":"fifo","channels":8,"requests":`, n, func(_ int, random *rand.Rand) string {
		return fmt.Sprintf(`{"page":"p%d","at":%d}`, random.IntN(2000), second(n, random))
	})}
}

// catalogue is many titles on few channels, which keeps a search busy.
func catalogue(titles, days, seconds int) call {
	head := list(fmt.Sprintf(`{"channels":%d,"grid":5,"time_limit":%d,"titles":`, titles/2, seconds), titles, func(i int, random *rand.Rand) string {
		return fmt.Sprintf(`{"id":"t%d","duration":%d}`, i, 80+random.IntN(70))
	})
	return call{route: "/v1/multicast", body: list(string(head[:len(head)-1])+`,"bookings":`, 40*titles*days, func(_ int, random *rand.Rand) string {
		return fmt.Sprintf(`{"title":"t%d","at":%d}`, random.IntN(1+random.IntN(titles)), random.IntN(1440*days))
	})}
}

// quietWeeks is one title with a booking every few minutes, which is heavy on the
// processor and cannot be split over cores.
func quietWeeks() call {
	return call{route: "/v1/multicast", body: list(`{"duration":117,"channels":8,"stream_cost":1,"bookings":`, 10_000, func(_ int, random *rand.Rand) string {
		return fmt.Sprintf(`{"at":%d}`, random.IntN(40_000))
	})}
}
