package main

import (
	"bytes"
	"context"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/alecthomas/kong"

	"github.com/schedd/schedd/internal/input/intake"
	"github.com/schedd/schedd/internal/input/table"
)

// maxFile keeps a request within what the reader can index.
const maxFile = 1 << 30

// readSource reads a command's file, and those that its flags name, whose paths it also returns.
func readSource(ctx context.Context, path string, stdin io.Reader, flags kong.Plugins, layout table.Layout) (source intake.Source, attached []string, err error) {
	// There is no plan to keep yet, and a read of standard input may never end.
	var content []byte
	done := make(chan error, 1)
	go func() {
		var err error
		content, err = readFile(path, stdin)
		done <- err
	}()
	select {
	case <-ctx.Done():
		return source, nil, errInterrupted
	case err := <-done:
		if err != nil {
			return source, nil, badInput("%v", err)
		}
	}
	if err := checkSize(int64(len(content))); err != nil {
		return source, nil, err
	}
	source = intake.Source{Body: bytes.NewReader(content), Size: len(content), Parameters: givenFields(flags), Room: checkSize}
	attached, err = attachFiles(&source, layout)
	return source, attached, err
}

// attachFiles reads the files that flags such as --titles name, in place of their parameters, and
// returns their paths.
func attachFiles(source *intake.Source, layout table.Layout) (paths []string, err error) {
	source.Attachments = map[string][]byte{}
	for _, side := range layout.Sides {
		path := source.Parameters[side.Field]
		if !namesFile(path) {
			continue
		}
		content, err := readFile(path, nil)
		if err != nil {
			return nil, badInput("--%s: %v", flagName(side.Field), err)
		}
		if err := checkSize(int64(len(content))); err != nil {
			return nil, err
		}
		delete(source.Parameters, side.Field)
		source.Attachments[side.Field], paths = content, append(paths, path)
	}
	return paths, nil
}

// namesFile tells a path from JSON, and from a list of ids such as hd,sd.
func namesFile(value string) bool {
	if text := strings.TrimSpace(value); strings.HasPrefix(text, "[") || strings.HasPrefix(text, "{") {
		return false
	}
	info, err := os.Stat(value)
	return err == nil && !info.IsDir() || slices.Contains([]string{".csv", ".tsv", ".txt", ".xlsx", ".json"}, strings.ToLower(filepath.Ext(value)))
}

// readFile takes - for stdin, unless that is nil.
func readFile(path string, stdin io.Reader) ([]byte, error) {
	in := stdin
	if path != "-" || stdin == nil {
		file, err := os.Open(path)
		if err != nil {
			return nil, err
		}
		defer file.Close()
		in = file
	}
	return io.ReadAll(io.LimitReader(in, maxFile+1))
}

func checkSize(size int64) error {
	if size > maxFile {
		return badInput("the input is larger than 1 GiB; split it")
	}
	return nil
}
