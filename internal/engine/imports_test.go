package engine_test

import (
	"errors"
	"os/exec"
	"slices"
	"strings"
	"testing"
)

const enginePath = "github.com/schedd/schedd/internal/engine"

// barredStandard holds the parts of the standard library that serve, encode, store,
// log or count.
var barredStandard = []string{"net", "encoding/json", "database", "log", "expvar", "runtime/metrics"}

func within(path, root string) bool { return path == root || strings.HasPrefix(path, root+"/") }

// allowed admits only the engines, x/sync and the rest of the standard library, whose
// paths have no dot in their first element. So a new library needs no new rule.
func allowed(path string) bool {
	if first, _, _ := strings.Cut(path, "/"); strings.Contains(first, ".") {
		return within(path, enginePath) || within(path, "golang.org/x/sync")
	}
	return !slices.ContainsFunc(barredStandard, func(root string) bool { return within(path, root) })
}

func TestEnginesDependOnNothingOfTheService(t *testing.T) {
	listing, err := exec.CommandContext(t.Context(), "go", "list", "-f", `{{.ImportPath}} {{join .Deps " "}}`, enginePath+"/...").Output()
	if failure, ran := errors.AsType[*exec.ExitError](err); ran {
		t.Fatalf("go list: %s", failure.Stderr)
	} else if err != nil {
		t.Fatal(err)
	}
	if !strings.Contains(string(listing), enginePath+"/multicast ") {
		t.Fatalf("go list missed the solvers:\n%s", listing)
	}
	for line := range strings.Lines(string(listing)) {
		paths := strings.Fields(line)
		if barred := slices.DeleteFunc(paths[1:], allowed); len(barred) > 0 && paths[0] != enginePath+"/enginetest" {
			t.Errorf("%s depends on %s", paths[0], strings.Join(barred, ", "))
		}
	}
}

func TestTheRuleOnImports(t *testing.T) {
	for path, want := range map[string]bool{
		"math/big": true, enginePath: true, enginePath + "/hull": true,
		"net/http": false, "encoding/json": false, "encoding/json/v2": false, "database/sql": false, "log/slog": false, "expvar": false,
		"github.com/rs/zerolog": false, "github.com/prometheus/client_golang/prometheus": false,
		"github.com/schedd/schedd/internal/input": false, enginePath + "s": false,
	} {
		if allowed(path) != want {
			t.Errorf("allowed(%q) = %t", path, !want)
		}
	}
}
