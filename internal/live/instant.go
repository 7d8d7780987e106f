package live

import (
	"math"
	"time"
)

// Instant is a time in microseconds since 1970 began in UTC.
type Instant int64

// Never is later than any time, and far enough from the end of the range to add a duration to.
const Never Instant = math.MaxInt64 / 2

// LastYear keeps any two instants of the input within the range of a Duration.
const LastYear = 2200

// InRange reports whether the instant is in the years from 1970 to LastYear, as input must be.
func (t Instant) InRange() bool { return t >= 0 && t < Never && t.Time().Year() <= LastYear }

// InstantOf rounds a time down to an Instant.
func InstantOf(t time.Time) Instant { return Instant(t.UnixMicro()) }

// Time returns the instant in UTC.
func (t Instant) Time() time.Time { return time.UnixMicro(int64(t)).UTC() }

// Add returns the instant d later.
func (t Instant) Add(d time.Duration) Instant { return t + Instant(d.Microseconds()) }

// Sub returns how long after u the instant is. They must be within 292 years.
func (t Instant) Sub(u Instant) time.Duration { return time.Duration(t-u) * time.Microsecond }

// String returns the instant in RFC 3339.
func (t Instant) String() string {
	if t >= Never {
		return "never"
	}
	return t.Time().Format(time.RFC3339Nano)
}
