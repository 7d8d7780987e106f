// Command workbook posts workbooks to the service, each to a fresh process, and prints
// the time, the processor time and the peak memory that each one takes.
//
//	go run ./bench/workbook [-rows 100000,1000000] [FILE.xlsx ...]
//
// It generates an honest workbook for each number of rows. The request allows no time
// for a search, so the figures cover reading, a first plan and the reply. It needs Linux.
package main

import (
	"bytes"
	"context"
	"encoding/json"
	"flag"
	"fmt"
	"io"
	"log"
	"net/http"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"time"

	"github.com/schedd/schedd/bench/internal/service"
)

const route = "/v1/multicast?channels=200&duration=90m&timezone=UTC&time_limit=1ms"

func main() {
	rows := flag.String("rows", "100000,1000000", "the sizes of the honest workbooks, or none")
	flag.Parse()
	if err := run(strings.FieldsFunc(*rows, func(c rune) bool { return c == ',' }), flag.Args()); err != nil {
		log.Fatal(err)
	}
}

func run(sizes, paths []string) error {
	ctx, release := context.WithTimeout(context.Background(), 15*time.Minute)
	defer release()
	dir, err := os.MkdirTemp("", "schedd-workbook")
	if err != nil {
		return err
	}
	defer os.RemoveAll(dir)
	binary, err := service.Build(ctx, dir)
	if err != nil {
		return err
	}
	fmt.Println("| Workbook | Size | Time | CPU | Peak memory | Answer |\n|---|---|---|---|---|---|")
	for _, path := range paths {
		file, err := os.ReadFile(path)
		if err != nil {
			return err
		}
		if err := measure(ctx, binary, dir, filepath.Base(path), file); err != nil {
			return err
		}
	}
	for _, size := range sizes {
		rows, err := strconv.Atoi(size)
		if err != nil {
			return fmt.Errorf("-rows: %w", err)
		}
		if err := measure(ctx, binary, dir, size+" rows", honestWorkbook(rows)); err != nil {
			return err
		}
	}
	return nil
}

// measure prints one row. Its memory is the whole process's, and its CPU the request's.
func measure(ctx context.Context, binary service.Binary, dir, name string, file []byte) error {
	const cpuSeconds = "process_cpu_seconds_total"
	state, err := os.MkdirTemp(dir, "state")
	if err != nil {
		return err
	}
	server, err := binary.Start(ctx, state)
	if err != nil {
		return err
	}
	defer server.Kill()
	before, err := server.Metric(ctx, cpuSeconds)
	if err != nil {
		return err
	}
	start := time.Now()
	answer, err := post(ctx, server.URL()+route, file)
	if err != nil {
		return fmt.Errorf("post %s: %w", name, err)
	}
	elapsed := time.Since(start)
	after, err := server.Metric(ctx, cpuSeconds)
	if err != nil {
		return err
	}
	memory, err := server.Memory()
	if err != nil {
		return err
	}
	fmt.Printf("| %s | %d KiB | %.2f s | %.2f s | %d MiB | %s |\n", name, len(file)>>10, elapsed.Seconds(), after-before, memory.Peak>>20, answer)
	return nil
}

// post returns the reply's status, and the reason for a refusal.
func post(ctx context.Context, url string, file []byte) (string, error) {
	request, err := http.NewRequestWithContext(ctx, http.MethodPost, url, bytes.NewReader(file))
	if err != nil {
		return "", err
	}
	reply, err := http.DefaultClient.Do(request)
	if err != nil {
		return "", err
	}
	defer reply.Body.Close()
	if reply.StatusCode == http.StatusOK {
		_, err := io.Copy(io.Discard, reply.Body)
		return "200", err
	}
	var problem struct {
		Detail string `json:"detail"`
	}
	err = json.NewDecoder(reply.Body).Decode(&problem)
	return fmt.Sprintf("%d: %s", reply.StatusCode, problem.Detail), err
}
