package storetest

import (
	"net"
	"sync"
	"sync/atomic"
	"time"
)

// Relay is one loopback address in front of a database server. Like a floating
// address, it can move, and open connections stay with their server.
type Relay struct {
	// Address is host:port.
	Address string
	// Rate, if not 0, is the most bytes a second that a connection carries to the server.
	Rate atomic.Int64

	listener net.Listener
	mu       sync.Mutex
	server   string
	links    []*link
}

type link struct {
	client, server net.Conn
	silent         atomic.Bool
}

// NewRelay leads to the server at an address.
func NewRelay(server string) (*Relay, error) {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		return nil, err
	}
	r := &Relay{Address: listener.Addr().String(), listener: listener, server: server}
	go func() {
		for client, err := listener.Accept(); err == nil; client, err = listener.Accept() {
			r.connect(client)
		}
	}()
	return r, nil
}

func (r *Relay) connect(client net.Conn) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.server == "" {
		client.Close()
		return
	}
	server, err := net.Dial("tcp", r.server)
	if err != nil {
		client.Close()
		return
	}
	l := &link{client: client, server: server}
	r.links = append(r.links, l)
	go l.carry(client, server, new(atomic.Int64))
	go l.carry(server, client, &r.Rate)
}

func (l *link) carry(to, from net.Conn, rate *atomic.Int64) {
	buffer := make([]byte, 32<<10)
	// due is when the bytes so far may have passed. It lags by up to burst, to make up for a late wake-up.
	const burst = 200 * time.Millisecond
	var due time.Time
	for {
		n, err := from.Read(buffer)
		if l.silent.Load() {
			return
		}
		if limit := rate.Load(); limit > 0 {
			if time.Since(due) > burst {
				due = time.Now()
			}
			due = due.Add(time.Duration(n) * time.Second / time.Duration(limit))
			time.Sleep(time.Until(due))
		}
		if err == nil {
			_, err = to.Write(buffer[:n])
		}
		if err != nil {
			to.Close()
			return
		}
	}
}

// Move leads new connections to another server, or to none if it is empty.
func (r *Relay) Move(server string) {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.server = server
}

// Silence makes the open connections carry nothing more, not even their end.
func (r *Relay) Silence() {
	r.mu.Lock()
	defer r.mu.Unlock()
	for _, l := range r.links {
		l.silent.Store(true)
	}
}

// Cut ends the open connections, and refuses new ones until the next Move.
func (r *Relay) Cut() {
	r.mu.Lock()
	defer r.mu.Unlock()
	for _, l := range r.links {
		l.client.Close()
		l.server.Close()
	}
	r.server, r.links = "", nil
}

// Close ends the relay with its connections.
func (r *Relay) Close() error {
	defer r.Cut()
	return r.listener.Close()
}
