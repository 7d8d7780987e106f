// Package usage measures the time and memory that a benchmark's own process takes.
package usage

import (
	"runtime"
	"time"
)

// Cost is what one task took.
type Cost struct {
	// Processor is that of all threads, the garbage collector's too. It is 0 outside Unix.
	Wall, Processor time.Duration
	// AllocatedMiB counts all that was allocated, freed or not.
	AllocatedMiB float64
}

// Measure runs a task once. It first collects garbage, so that the task does not pay
// for what came before it.
func Measure(task func()) Cost {
	var before, after runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&before)
	used, began := processorTime(), time.Now()
	task()
	c := Cost{Wall: time.Since(began), Processor: processorTime() - used}
	runtime.ReadMemStats(&after)
	c.AllocatedMiB = float64(after.TotalAlloc-before.TotalAlloc) / (1 << 20)
	return c
}

// Least runs a task so many times, at least once, and returns the least of each figure.
func Least(runs int, task func()) Cost {
	least := Measure(task)
	for range runs - 1 {
		c := Measure(task)
		least = Cost{min(least.Wall, c.Wall), min(least.Processor, c.Processor), min(least.AllocatedMiB, c.AllocatedMiB)}
	}
	return least
}

// PeakBytes is the most memory that the process has held: the larger of its peak
// resident size, on Unix, and all that the runtime has mapped, which never falls.
func PeakBytes() int64 {
	var memory runtime.MemStats
	runtime.ReadMemStats(&memory)
	return max(int64(memory.Sys), peakResidentBytes())
}
