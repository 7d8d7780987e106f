package input_test

import (
	"bytes"
	"encoding/json"
	"errors"
	"testing"
	"testing/iotest"

	"github.com/schedd/schedd/api"
	"github.com/schedd/schedd/internal/input"
)

// FuzzDecode holds the reader to encoding/json and kin-openapi on what it accepts, and
// to itself however the body arrives.
func FuzzDecode(f *testing.F) {
	names := []string{"MulticastRequest", "AllocationRequest", "PullRequest", "CarouselRequest", "MulticastEvaluateRequest"}
	var shapes []*input.Shape
	for _, name := range names {
		shapes = append(shapes, input.Compile(api.Schema(name)))
	}
	f.Add(uint8(0), []byte(`{"duration":4,"bookings":[{"at":0,"id":"caf\u00e9"},{"at":"x","weight":1e2}],"pinned":[{"start":1}]}`))
	f.Add(uint8(0), []byte(`{"bookings":[{"at":0},[{}],null],"x":{"y":[]}} z`))
	f.Add(uint8(1), []byte(`{"channels":2,"items":[{"id":"a","popularity":0.5,"length":2}]}`))
	f.Add(uint8(2), []byte(`{"goal":"max_response","requests":[{"page":"\ud83d\ude00","at":1.0e1}]}`))
	f.Add(uint8(3), []byte(`{"items":[{"id":"a","popularity":1,"max_service":9}]}`))
	f.Add(uint8(4), []byte(`{"request":{"duration":4,"bookings":[{"at":0}]},"plan":{"streams":[{"start":0,"channel":1}]}}`))
	f.Fuzz(func(t *testing.T, choice uint8, body []byte) {
		i := int(choice) % len(names)
		doc, err := input.DecodeBytes(body, shapes[i])
		_, streamed := input.Decode(iotest.OneByteReader(bytes.NewReader(body)), 0, shapes[i])
		refusal, explained := errors.AsType[*input.Error](err)
		switch {
		case (err == nil) != (streamed == nil):
			t.Errorf("whole it gave %v, and byte by byte %v", err, streamed)
		case err != nil && (!explained || len(refusal.Faults) == 0 || len(refusal.Faults) > input.MaxFaults):
			t.Errorf("a bare error: %v", err)
		case err == nil && !passes(api.Schema(names[i]), string(body)):
			t.Errorf("accepted %q", body)
		case err == nil && i == 0:
			compareIDs(t, doc, body)
		}
	})
}

func compareIDs(t *testing.T, doc *input.Document, body []byte) {
	t.Helper()
	var want struct{ Bookings []struct{ ID string } }
	rows := doc.Root().List("bookings")
	if err := json.Unmarshal(body, &want); err != nil || rows.Len() != len(want.Bookings) {
		t.Fatalf("read %d rows of %d: %v", rows.Len(), len(want.Bookings), err)
	}
	for i, booking := range want.Bookings {
		if got := rows.Column("id").At(i).Text(); got != booking.ID {
			t.Errorf("row %d has the id %q, want %q", i, got, booking.ID)
		}
	}
}
