package store

import (
	"context"
	"database/sql/driver"
	"errors"
)

// maxIdleStatements is well above the number that River and the service repeat.
const maxIdleStatements = 128

// cachingConnector makes SQLite connections that keep their prepared statements.
// The driver alone parses each query anew, which is a third of a small job's cost.
type cachingConnector struct{ driver.Connector }

// sqliteConn leaves out the driver's ways to run a query directly, so that
// database/sql prepares each one and closes it after use.
type sqliteConn interface {
	driver.Conn
	driver.ConnBeginTx
	driver.ConnPrepareContext
	driver.SessionResetter
	driver.Validator
}

type sqliteStatement interface {
	driver.Stmt
	driver.StmtExecContext
	driver.StmtQueryContext
}

func (c cachingConnector) Connect(ctx context.Context) (driver.Conn, error) {
	conn, err := c.Connector.Connect(ctx)
	if err != nil {
		return nil, err
	}
	return &cachingConn{sqliteConn: conn.(sqliteConn), idle: map[string]*cachedStatement{}}, nil
}

// cachingConn needs no lock, as database/sql serialises the calls on a connection.
type cachingConn struct {
	sqliteConn
	// idle holds the statements that are not in use, by their text.
	idle map[string]*cachedStatement
}

func (c *cachingConn) PrepareContext(ctx context.Context, query string) (driver.Stmt, error) {
	if statement := c.idle[query]; statement != nil {
		delete(c.idle, query)
		return statement, nil
	}
	statement, err := c.sqliteConn.PrepareContext(ctx, query)
	if err != nil {
		return nil, err
	}
	return &cachedStatement{sqliteStatement: statement.(sqliteStatement), conn: c, query: query}, nil
}

func (c *cachingConn) Close() error { return errors.Join(c.closeIdle(), c.sqliteConn.Close()) }

func (c *cachingConn) closeIdle() (err error) {
	for _, statement := range c.idle {
		err = errors.Join(err, statement.sqliteStatement.Close())
	}
	clear(c.idle)
	return err
}

type cachedStatement struct {
	sqliteStatement
	conn  *cachingConn
	query string
}

// Close keeps the statement for its next use. A full cache starts afresh.
func (s *cachedStatement) Close() (err error) {
	if s.conn.idle[s.query] != nil {
		return s.sqliteStatement.Close()
	}
	if len(s.conn.idle) == maxIdleStatements {
		err = s.conn.closeIdle()
	}
	s.conn.idle[s.query] = s
	return err
}
