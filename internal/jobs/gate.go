package jobs

import (
	"errors"
	"sync"
)

// ErrFull means that there is no room now; the caller should come back later.
var ErrFull = errors.New("the queue is full")

// smallBody is the size up to which a body is bounded by the count of requests
// alone, so that large bodies cannot lock out small ones.
const smallBody = 256 << 10

// Gate admits requests before their bodies are read. It bounds their number and
// the bytes of their bodies, and so the memory that they hold.
type Gate struct {
	mu       sync.Mutex
	requests int   // room left
	bytes    int64 // room left
}

// NewGate returns a gate with room for so many requests, and bytes of body.
func NewGate(requests int, bytes int64) *Gate { return &Gate{requests: requests, bytes: bytes} }

// Ticket is one request's room. It is for one goroutine.
type Ticket struct {
	gate  *Gate
	bytes int64
}

// Admit takes room for a request, or returns ErrFull.
func (g *Gate) Admit() (*Ticket, error) {
	g.mu.Lock()
	defer g.mu.Unlock()
	if g.requests == 0 {
		return nil, ErrFull
	}
	g.requests--
	return &Ticket{gate: g}, nil
}

// Reserve raises the ticket's room to a body of the given size, or returns ErrFull.
func (t *Ticket) Reserve(size int64) error {
	more := size - t.bytes
	if size <= smallBody || more <= 0 {
		return nil
	}
	t.gate.mu.Lock()
	defer t.gate.mu.Unlock()
	if more > t.gate.bytes {
		return ErrFull
	}
	t.gate.bytes -= more
	t.bytes = size
	return nil
}

// Release gives the room back. Call it once.
func (t *Ticket) Release() {
	t.gate.mu.Lock()
	defer t.gate.mu.Unlock()
	t.gate.requests++
	t.gate.bytes += t.bytes
}
