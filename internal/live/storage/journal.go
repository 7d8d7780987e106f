package storage

import (
	"context"

	"github.com/schedd/schedd/internal/live"
	"github.com/schedd/schedd/internal/store"
)

// JournalLength is how many changes a copy may lag and still catch up. Version v stands in the
// slot v mod JournalLength, so this is part of the stored format.
const JournalLength = 256

// change is an entry of the journal.
type change struct {
	// follows is the stamp of the state that it applies to, and stamp that of the result.
	follows, stamp live.Instant
	records        *live.Records
}

var journalTable = newTable("schedd_journal", "slot, follows, stored_at, body", replacing("schedule, slot", "follows", "stored_at", "body"),
	func(args []any, c *change, storedAt int64) ([]any, error) {
		body, err := encode(c.records)
		return append(args, c.records.Header.Version%JournalLength, int64(c.follows), storedAt, body), err
	})

func scanChange(row store.Scanner) (change, error) {
	var body []byte
	c := change{records: &live.Records{}}
	if err := row.Scan(&c.follows, &c.stamp, &body); err != nil {
		return c, err
	}
	return c, decode(body, c.records)
}

// ChangesSince returns, in order, the changes that lead from an earlier state of a locked
// schedule to the present one. It returns none if the journal holds no such path.
func (c Conn) ChangesSince(ctx context.Context, r *Row, version int64, stamp live.Instant) ([]live.Records, error) {
	behind := r.Header.Version - version
	if behind <= 0 || behind > JournalLength {
		return nil, nil
	}
	var path []live.Records
	// The slots form one range, or two where they wrap around.
	for version < r.Header.Version {
		first := (version + 1) % JournalLength
		count := min(r.Header.Version-version, JournalLength-first)
		changes, err := store.Collect(ctx, c.on, scanChange,
			`SELECT follows, stored_at, body FROM schedd_journal WHERE schedule = $1 AND slot >= $2 AND slot < $3 ORDER BY slot`, r.ID, first, first+count)
		if err != nil || int64(len(changes)) != count {
			return nil, err
		}
		for _, next := range changes {
			if next.follows != stamp || next.records.Header.Version != version+1 {
				return nil, nil
			}
			path, version, stamp = append(path, *next.records), version+1, next.stamp
		}
	}
	return path, nil
}
