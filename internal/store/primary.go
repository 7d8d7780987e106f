package store

import (
	"context"
	"errors"
	"net"
	"sync"
	"time"

	"github.com/jackc/pgx/v5/pgconn"
	"github.com/jackc/pgx/v5/stdlib"
)

const (
	// followInterval, with connectTimeout, bounds how long a failover goes unnoticed.
	followInterval = 2 * time.Second
	// A connection that has been idle for pingAfter must answer within pingTimeout before it is used.
	pingAfter   = time.Second
	pingTimeout = time.Second
)

var errReadOnly = errors.New("the server is read-only; the address must lead to the primary")

// primary keeps all connections on the PostgreSQL server that the address leads to.
//
// An open connection cannot tell that the address has moved: its server may be
// read-only, silent, or even still writable. Only a new one can. So when a new
// connection reaches another writable server, all earlier ones are closed, in
// use or not, and the listener's with them.
type primary struct {
	mu sync.Mutex
	// startedAt tells servers apart. A standby has its primary's system identifier.
	startedAt string
	sockets   map[*pgconn.PgConn]net.Conn
}

// admit accepts a new connection if it can write.
func (p *primary) admit(ctx context.Context, conn *pgconn.PgConn) error {
	const query = "SELECT current_setting('transaction_read_only'), extract(epoch FROM pg_postmaster_start_time())"
	result := conn.ExecParams(ctx, query, nil, nil, nil, nil).Read()
	if result.Err != nil {
		return result.Err
	}
	readOnly, startedAt := string(result.Rows[0][0]), string(result.Rows[0][1])
	if readOnly == "on" {
		return errReadOnly
	}
	for _, socket := range p.record(conn, startedAt) {
		_ = socket.Close() // It may be closed already.
	}
	return nil
}

// record notes a connection, and returns the sockets that lead to another server.
func (p *primary) record(conn *pgconn.PgConn, startedAt string) (stale map[*pgconn.PgConn]net.Conn) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if startedAt != p.startedAt {
		stale = p.sockets
		p.startedAt, p.sockets = startedAt, map[*pgconn.PgConn]net.Conn{}
	}
	for earlier := range p.sockets {
		select {
		case <-earlier.CleanupDone():
			delete(p.sockets, earlier)
		default:
		}
	}
	p.sockets[conn] = conn.Conn()
	return stale
}

// isBroken checks a pooled connection before its use. It stands in for the driver's
// ping, which has no timeout. On a broken connection that ping then fails at once,
// and the pool takes another.
func (p *primary) isBroken(ctx context.Context, pooled stdlib.ShouldPingParams) bool {
	conn := pooled.Conn.PgConn()
	p.mu.Lock()
	_, current := p.sockets[conn]
	p.mu.Unlock()
	if !current || pooled.IdleDuration < pingAfter {
		return !current
	}
	ctx, release := context.WithTimeout(ctx, pingTimeout)
	defer release()
	return conn.Ping(ctx) != nil
}

// follow makes a connection in every followInterval, for admit to see, until it is stopped.
func (p *primary) follow(config *pgconn.Config) (stop func() error) {
	ctx, cancel := context.WithCancel(context.Background())
	var following sync.WaitGroup
	following.Go(func() {
		for {
			select {
			case <-time.After(followInterval):
			case <-ctx.Done():
				return
			}
			conn, err := pgconn.ConnectConfig(ctx, config)
			if err == nil { // Calls that need the database report its failures.
				_ = conn.Close(ctx)
			}
		}
	})
	return func() error {
		cancel()
		following.Wait()
		return nil
	}
}
