package intake_test

import (
	"bytes"
	"fmt"
	"strconv"
	"testing"
	"time"

	"github.com/schedd/schedd/internal/input/intake"
	"github.com/schedd/schedd/internal/problem/multicast"
)

// BenchmarkRead takes 100,000 bookings from a body to the engine's problem.
func BenchmarkRead(b *testing.B) {
	const rows = 100_000
	number := func(i int) string { return strconv.Itoa(i * 7) }
	instant := func(i int) string { return time.Unix(1_800_000_000+int64(i)*7, 0).UTC().Format(time.RFC3339) }
	for _, c := range []struct {
		name, head, row, tail string
		at                    func(int) string
		parameters            map[string]string
	}{
		{"json/numbers", `{"duration":90,"bookings":[`, `{"id":"b%d","title":"t%d","at":%s},`, `{"at":0}]}`, number, nil},
		{"json/instants", `{"duration":"90m","bookings":[`, `{"id":"b%d","title":"t%d","at":%q},`, `{"at":"` + instant(0) + `"}]}`, instant, nil},
		{"csv/numbers", "id,title,at\n", "b%d,t%d,%s\n", "", number, map[string]string{"duration": "90"}},
		{"csv/instants", "id,title,at\n", "b%d,t%d,%s\n", "", instant, map[string]string{"duration": "90m"}},
	} {
		b.Run(c.name, func(b *testing.B) {
			body := []byte(c.head)
			for i := range rows {
				body = fmt.Appendf(body, c.row, i, i%30, c.at(i))
			}
			body = append(body, c.tail...)
			b.ReportAllocs()
			for b.Loop() {
				source := intake.Source{Body: bytes.NewReader(body), Size: len(body), Parameters: c.parameters}
				kind := multicast.Kind
				if _, err := intake.Read(b.Context(), source, kind.Layout, kind.RequestShape(), kind.Read); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
