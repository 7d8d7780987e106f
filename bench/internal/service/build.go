// Package service builds the schedd binary and runs it on loopback, for
// benchmarks that measure it from outside.
package service

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
)

// Binary is the path of a schedd executable.
type Binary string

// Root returns the top of the repository, from any directory in its module.
func Root(ctx context.Context) (string, error) {
	out, err := exec.CommandContext(ctx, "go", "list", "-m", "-f", "{{.Dir}}", "github.com/schedd/schedd").Output()
	if err != nil {
		return "", fmt.Errorf("find the repository, which must hold the working directory: %w", err)
	}
	return strings.TrimSpace(string(out)), nil
}

// Build compiles the repository's schedd into dir.
func Build(ctx context.Context, dir string) (Binary, error) {
	path := filepath.Join(dir, "schedd")
	build := exec.CommandContext(ctx, "go", "build", "-o", path, "github.com/schedd/schedd/cmd/schedd")
	build.Env = append(os.Environ(), "CGO_ENABLED=0")
	if out, err := build.CombinedOutput(); err != nil {
		return "", fmt.Errorf("build schedd: %w\n%s", err, out)
	}
	return Binary(path), nil
}
