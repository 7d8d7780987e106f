package store

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"
	"github.com/jackc/pgx/v5/pgxpool"
	"github.com/jackc/pgx/v5/stdlib"
	"github.com/riverqueue/river/riverdriver/riverdatabasesql"
)

const (
	postgresConnections = 8
	// connectionLifetime moves connections off a proxy that is being drained. A change
	// of server does not wait for it: see primary.
	connectionLifetime = time.Minute
	connectTimeout     = 3 * time.Second

	// idleSetting keeps a replica that freezes inside a transaction from keeping its locks.
	idleSetting      = "idle_in_transaction_session_timeout"
	defaultIdleLimit = "10s"

	// readOnlyTransaction is the SQLSTATE of a write on a standby, or on a fenced primary.
	readOnlyTransaction = "25006"
)

func openPostgres(location string) (*Store, error) {
	config, err := pgxpool.ParseConfig(location)
	if err != nil {
		// The parser's own message can quote the password.
		return nil, errors.New("the database URL is malformed; write postgres://user:password@host:5432/name, with special characters percent-encoded")
	}
	server := &primary{}
	configureConnections(config.ConnConfig, server)

	config.MaxConns = 1
	listeners, err := pgxpool.NewWithConfig(context.Background(), config)
	if err != nil {
		return nil, fmt.Errorf("prepare connections: %w", err)
	}
	db := stdlib.OpenDB(*config.ConnConfig, stdlib.OptionShouldPing(server.isBroken))
	db.SetMaxOpenConns(postgresConnections)
	db.SetMaxIdleConns(postgresConnections)
	db.SetConnMaxLifetime(connectionLifetime)
	return &Store{
		Writer: db, Reader: db, driver: riverdatabasesql.NewWithPgxListener(db, listeners),
		blob: "BYTEA", poll: 100 * time.Millisecond,
		Clock:             "CAST(extract(epoch FROM clock_timestamp()) * 1000000 AS BIGINT)",
		ForUpdate:         " FOR UPDATE",
		UnlessLocked:      " FOR UPDATE SKIP LOCKED",
		lockStatement:     "SELECT pg_advisory_xact_lock($1)",
		patienceStatement: "SELECT set_config('" + idleSetting + "', $1, true)",
		probeStatement:    "UPDATE schedd_format SET version = version WHERE version = 1",
		closers: []func() error{
			server.follow(&config.ConnConfig.Config), db.Close, func() error { listeners.Close(); return nil },
		},
	}, nil
}

func configureConnections(config *pgx.ConnConfig, server *primary) {
	config.ConnectTimeout = cmp.Or(config.ConnectTimeout, connectTimeout)
	config.Tracer = defaultDeadline{}
	config.ValidateConnect = server.admit
	config.OnPgError = func(_ *pgconn.PgConn, err *pgconn.PgError) (keep bool) {
		return err.Code != readOnlyTransaction && !strings.EqualFold(err.Severity, "FATAL")
	}

	// PgBouncer refuses a start-up parameter that it does not track, so the limit is set by a statement.
	parameters := config.RuntimeParams
	parameters["application_name"] = cmp.Or(parameters["application_name"], "schedd")
	idleLimit := cmp.Or(parameters[idleSetting], defaultIdleLimit)
	delete(parameters, idleSetting)
	config.AfterConnect = func(ctx context.Context, conn *pgconn.PgConn) error {
		ctx, release := context.WithTimeout(ctx, config.ConnectTimeout)
		defer release()
		const set = "SELECT set_config('" + idleSetting + "', $1, false)"
		return conn.ExecParams(ctx, set, [][]byte{[]byte(idleLimit)}, nil, nil, nil).Read().Err
	}
}

// defaultDeadline gives callTimeout to a query that has no deadline. River fetches
// jobs with none, and would wait for ever on a peer that has fallen silent.
type defaultDeadline struct{}

type releaseKey struct{}

func (defaultDeadline) TraceQueryStart(ctx context.Context, _ *pgx.Conn, _ pgx.TraceQueryStartData) context.Context {
	if _, has := ctx.Deadline(); has {
		return ctx
	}
	ctx, release := context.WithTimeout(ctx, callTimeout)
	return context.WithValue(ctx, releaseKey{}, release)
}

func (defaultDeadline) TraceQueryEnd(ctx context.Context, _ *pgx.Conn, _ pgx.TraceQueryEndData) {
	if release, has := ctx.Value(releaseKey{}).(context.CancelFunc); has {
		release()
	}
}
