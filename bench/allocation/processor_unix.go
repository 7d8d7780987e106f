//go:build unix

package main

import (
	"syscall"
	"time"
)

// processorTime is the user and system time of the process so far, or 0 if unknown.
func processorTime() time.Duration {
	var usage syscall.Rusage
	if syscall.Getrusage(syscall.RUSAGE_SELF, &usage) != nil {
		return 0
	}
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano())
}
