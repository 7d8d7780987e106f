package jobs

import (
	"errors"
	"sync"

	"golang.org/x/sync/semaphore"
)

// ErrFull means that there is no room now; the caller should come back later.
var ErrFull = errors.New("the queue is full")

// smallBody is the size up to which a body is bounded by the count of requests
// alone, so that large bodies cannot lock out small ones.
const smallBody = 256 << 10

// overdraftShare sets the places beyond a gate's own, as one in so many of them.
const overdraftShare = 8

// Gate admits requests before their bodies are read. It bounds their number and
// the bytes of their bodies, and so the memory that they hold.
type Gate struct {
	// overdraft is how far requests may fall below 0, for keys that hold no place.
	overdraft int
	bytes     *semaphore.Weighted

	mu       sync.Mutex
	requests int // room left
	places   map[string]int
}

// NewGate returns a gate with room for so many requests, and bytes of body.
func NewGate(requests int, bytes int64) *Gate {
	return &Gate{overdraft: requests / overdraftShare, requests: requests, bytes: semaphore.NewWeighted(bytes), places: map[string]int{}}
}

// Ticket is one request's room. It is for one goroutine.
type Ticket struct {
	gate  *Gate
	key   string
	bytes int64
}

// Admit is AdmitFor, for requests that all count as one key's.
func (g *Gate) Admit() (*Ticket, error) { return g.AdmitFor("") }

// AdmitFor takes room for a request, or returns ErrFull. A few places beyond the gate's
// own are for keys that hold none, so that one key cannot keep the others out.
func (g *Gate) AdmitFor(key string) (*Ticket, error) {
	g.mu.Lock()
	defer g.mu.Unlock()
	room := g.requests
	if g.places[key] == 0 {
		room += g.overdraft
	}
	if room <= 0 {
		return nil, ErrFull
	}
	g.requests--
	g.places[key]++
	return &Ticket{gate: g, key: key}, nil
}

// Reserve raises the ticket's room to a body of the given size, or returns ErrFull.
func (t *Ticket) Reserve(size int64) error {
	more := size - t.bytes
	if size <= smallBody || more <= 0 {
		return nil
	}
	if !t.gate.bytes.TryAcquire(more) {
		return ErrFull
	}
	t.bytes = size
	return nil
}

// Release gives the room back. Call it once.
func (t *Ticket) Release() {
	t.gate.mu.Lock()
	defer t.gate.mu.Unlock()
	t.gate.requests++
	t.gate.bytes.Release(t.bytes)
	t.gate.places[t.key]--
	if t.gate.places[t.key] == 0 {
		delete(t.gate.places, t.key)
	}
}
