//go:build !unix

package usage

import "time"

func processorTime() time.Duration { return 0 }

func peakResidentBytes() int64 { return 0 }
