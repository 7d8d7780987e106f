package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestBackupSaysWhatToDoInstead(t *testing.T) {
	t.Chdir(t.TempDir())
	t.Setenv("XDG_STATE_HOME", "state")
	t.Setenv("SCHEDD_DATABASE", "")
	for _, name := range []string{"notes.txt", "taken.db"} {
		if err := os.WriteFile(name, []byte("precious, and no database"), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	for args, words := range map[string]string{
		"new.db --database postgres://u:hunter2@127.0.0.1/db": "pg_dump",
		"new.db":                                   "--database",
		"new.db --database missing.db":             "missing.db",
		"new.db --database notes.txt":              "as a schedd database",
		"taken.db --database notes.txt":            "--force",
		"taken.db --database notes.txt --force":    "as a schedd database",
		"./notes.txt --database notes.txt --force": "the database itself",
		". --database notes.txt --force":           "is a folder",
		"nowhere/new.db --database notes.txt":      "folder of nowhere/new.db",
		"- --database notes.txt":                   "name a file",
	} {
		code, _, stderr := execute(t.Context(), "", strings.Fields("backup "+args)...)
		if code != exitFailure || !strings.Contains(stderr, words) || strings.Contains(stderr, "hunter2") {
			t.Errorf("%s: exit %d, want a failure with %q: %s", args, code, words, stderr)
		}
	}
	left, _ := filepath.Glob("*")
	kept, _ := os.ReadFile("taken.db")
	if len(left) != 2 || !strings.HasPrefix(string(kept), "precious") {
		t.Errorf("the failures left %v, and %q in taken.db", left, kept)
	}
}
