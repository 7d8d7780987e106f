//go:build unix

package usage

import (
	"runtime"
	"syscall"
	"time"
)

func resources() (u syscall.Rusage) {
	// The call fails only for a bad target or address.
	if err := syscall.Getrusage(syscall.RUSAGE_SELF, &u); err != nil {
		panic(err)
	}
	return u
}

func processorTime() time.Duration {
	u := resources()
	return time.Duration(u.Utime.Nano() + u.Stime.Nano())
}

func peakResidentBytes() int64 {
	unit := int64(1 << 10)
	if runtime.GOOS == "darwin" {
		unit = 1
	}
	return unit * int64(resources().Maxrss) //nolint:unconvert // The field has 32 bits on some systems.
}
