package clock

import (
	"errors"
	"regexp"
	"strings"
	"time"

	iso "github.com/sosodev/duration"
)

var (
	clockSpelling = regexp.MustCompile(`^(\d+):([0-5]\d)(?::([0-5]\d(?:\.\d+)?))?$`)
	isoSpelling   = regexp.MustCompile(`^P(\d{1,4}W|(\d{1,4}D)?(T(\d{1,6}(\.\d+)?H)?(\d{1,7}(\.\d+)?M)?(\d{1,9}(\.\d+)?S)?)?)$`)
	unitWords     = strings.NewReplacer(" ", "", "hours", "h", "hour", "h", "hrs", "h", "hr", "h",
		"minutes", "m", "minute", "m", "mins", "m", "min", "m", "seconds", "s", "second", "s", "secs", "s", "sec", "s")

	errNotDuration = errors.New(`is not a duration; write it like "117m", "1h57m", "PT1H57M" or "1:57:00"`)
)

// ParseDuration reads 117m, 1h57m, 117 min, PT1H57M or 1:57:00. It refuses
// negative durations, and months and years, which have no fixed length.
func ParseDuration(text string) (time.Duration, error) {
	text = strings.TrimSpace(text)
	if upper := strings.ToUpper(text); isoSpelling.MatchString(upper) && strings.ContainsAny(upper, "0123456789") {
		parsed, err := iso.Parse(upper)
		if err != nil {
			return 0, errNotDuration
		}
		return parsed.ToTimeDuration(), nil
	}
	if parts := clockSpelling.FindStringSubmatch(text); parts != nil {
		if parts[3] == "" {
			return 0, errors.New("could be hours and minutes, or minutes and seconds; write all three, like 1:57:00")
		}
		text = parts[1] + "h" + parts[2] + "m" + parts[3] + "s"
	}
	length, err := time.ParseDuration(unitWords.Replace(strings.ToLower(text)))
	if err != nil {
		return 0, errNotDuration
	}
	if length < 0 {
		return 0, errors.New("is negative; give a length of time")
	}
	return length, nil
}

// Unit returns the length of seconds, minutes or hours, and 0 for any other name.
func Unit(name string) time.Duration {
	switch name {
	case "seconds":
		return time.Second
	case "minutes":
		return time.Minute
	case "hours":
		return time.Hour
	}
	return 0
}

// FormatDuration writes a duration without its zero parts: 1h57m, not 1h57m0s.
func FormatDuration(length time.Duration) string {
	return strings.NewReplacer("h0m0s", "h", "m0s", "m").Replace(length.String())
}
