// Package jobstest lets tests wait for a state, and skip for a missing program.
package jobstest

import (
	"os"
	"testing"
	"time"
)

// Missing skips a test that lacks something outside Go, or fails it if CI is true.
func Missing(t testing.TB, what string, cause error) {
	t.Helper()
	if os.Getenv("CI") == "true" {
		t.Fatalf("this test needs %s: %v", what, cause)
	}
	t.Skipf("this test needs %s: %v", what, cause)
}

// Eventually polls for a state that has no signal to wait on.
func Eventually(t testing.TB, what string, holds func() bool) {
	t.Helper()
	for deadline := time.Now().Add(time.Minute); !holds(); time.Sleep(2 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("gave up waiting until %s", what)
		}
	}
}
