//go:build !unix

package main

import "time"

// processorTime is 0, because it is measured only on Unix.
func processorTime() time.Duration { return 0 }
