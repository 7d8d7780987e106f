package checks

import (
	"slices"
	"strings"
	"testing"
)

func TestTheManualListsEveryFlagWithItsDefault(t *testing.T) {
	manual, help := readFile(t, "docs/operations.md"), serveHelp(t)
	wantSame(t, captures(t, "(?m)^\\| `(--[\\w-]+)` \\|", manual), captures(t, `(?m)^ {2,6}(--[\w-]+)`, help))

	// Placeholders are in capitals, and the default of --workers is the machine's.
	for _, flag := range captures(t, `(?m)^ +(--[\w-]+="?[a-z\d][^\s"]*)`, help) {
		name, value, _ := strings.Cut(strings.ReplaceAll(flag, `"`, ""), "=")
		if name != "--workers" && !strings.Contains(manual, "| `"+name+"` | `"+value+"` |") {
			t.Errorf("the manual does not give %s as the default of %s", value, name)
		}
	}
}

func TestTheManualListsEveryMetric(t *testing.T) {
	wantSame(t, captures(t, "(?m)^\\| `(schedd_\\w+)` \\|", readFile(t, "docs/operations.md")), captures(t, `# TYPE (schedd_\w+)`, scrape(t)))
}

func wantSame(t *testing.T, documented, actual []string) {
	t.Helper()
	for _, name := range slices.Concat(documented, actual) {
		if inManual, inBinary := slices.Contains(documented, name), slices.Contains(actual, name); inManual != inBinary {
			t.Errorf("%s: in the manual %t, in the binary %t", name, inManual, inBinary)
		}
	}
}
