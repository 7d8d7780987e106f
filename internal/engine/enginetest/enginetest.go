// Package enginetest makes the engines' property tests repeatable.
package enginetest

import (
	"flag"
	"os"
	"strconv"
	"testing"

	"pgregory.net/rapid"
)

const (
	defaultSeed   = 1
	defaultChecks = 1000
)

// Importing the package fixes rapid's defaults before the test binary reads its
// flags, so -rapid.seed, -rapid.checks and their environment variables still
// win. A seed of 0 asks rapid for a random one.
func init() {
	setDefault("rapid.seed", "RAPID_SEED", strconv.Itoa(defaultSeed))
	setDefault("rapid.checks", "RAPID_CHECKS", strconv.Itoa(defaultChecks))
	setDefault("rapid.nofailfile", "RAPID_NOFAILFILE", "true")
}

func setDefault(name, variable, value string) {
	if _, set := os.LookupEnv(variable); set {
		return
	}
	if err := flag.Set(name, value); err != nil {
		panic(err)
	}
}

// Check tests a property on the same random cases in every run, except under `make fuzz`.
func Check(t *testing.T, property func(*rapid.T)) {
	t.Helper()
	rapid.Check(t, property)
}
