package main

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

func TestReadKeys(t *testing.T) {
	dir := t.TempDir()
	file, empty := filepath.Join(dir, "keys"), filepath.Join(dir, "empty")
	for path, content := range map[string]string{file: "# frontends\r\none\r\n\r\n two \r\n", empty: "# none\n"} {
		if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	for value, want := range map[string][]string{file: {"one", "two"}, "a/b+c=, d": {"a/b+c=", "d"}} {
		if got, err := readKeys(value); err != nil || !slices.Equal(got, want) {
			t.Errorf("%q gave %v, %v", value, got, err)
		}
	}
	for _, value := range []string{empty, dir, "/no/such/file", "missing.txt", " , "} {
		if got, err := readKeys(value); err == nil || strings.Contains(err.Error(), value) {
			t.Errorf("%q gave %v, %v", value, got, err)
		}
	}
}
