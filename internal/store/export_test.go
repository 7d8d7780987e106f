package store

import "github.com/jackc/pgx/v5/pgconn"

type Primary = primary

var (
	ConfigureConnections = configureConnections
	ErrReadOnly          = errReadOnly
)

// FollowFromAnotherServer acts as if the connections so far had been to another server.
func (p *primary) FollowFromAnotherServer(config *pgconn.Config) (stop func() error) {
	p.startedAt = "another server's"
	return p.follow(config)
}
