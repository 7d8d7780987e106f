package service

import (
	"context"
	"fmt"
	"io"
	"net/http"
	"os"
	"strconv"
	"strings"
)

// Memory is a process's resident set, in bytes.
type Memory struct{ Now, Peak int64 }

// Memory reads the memory of a running process. It needs Linux.
func (p *Process) Memory() (Memory, error) {
	status, err := os.ReadFile(fmt.Sprintf("/proc/%d/status", p.command.Process.Pid))
	if err != nil {
		return Memory{}, fmt.Errorf("read memory: %w", err)
	}
	now, err := numberAfter(string(status), "VmRSS:")
	if err != nil {
		return Memory{}, err
	}
	peak, err := numberAfter(string(status), "VmHWM:")
	return Memory{Now: int64(now) << 10, Peak: int64(peak) << 10}, err
}

// Metric reads one series, named with its labels as /metrics prints it.
func (p *Process) Metric(ctx context.Context, series string) (float64, error) {
	values, err := p.Metrics(ctx, series)
	return values[0], err
}

// Metrics reads several series from one scrape. It has a value for each, even after an error.
func (p *Process) Metrics(ctx context.Context, series ...string) ([]float64, error) {
	values := make([]float64, len(series))
	page, err := p.get(ctx, "/metrics")
	for i := 0; i < len(series) && err == nil; i++ {
		values[i], err = numberAfter(page, series[i])
	}
	return values, err
}

// numberAfter returns the second word of the line whose first word is name.
func numberAfter(text, name string) (float64, error) {
	for line := range strings.Lines(text) {
		if words := strings.Fields(line); len(words) > 1 && words[0] == name {
			return strconv.ParseFloat(words[1], 64)
		}
	}
	return 0, fmt.Errorf("the process reports no %s", name)
}

var oneShot = &http.Client{Transport: &http.Transport{DisableKeepAlives: true}}

func (p *Process) get(ctx context.Context, path string) (string, error) {
	request, err := http.NewRequestWithContext(ctx, http.MethodGet, p.URL()+path, nil)
	if err != nil {
		return "", err
	}
	response, err := oneShot.Do(request)
	if err != nil {
		return "", err
	}
	defer response.Body.Close()
	if response.StatusCode != http.StatusOK {
		return "", fmt.Errorf("%s answered %s", path, response.Status)
	}
	body, err := io.ReadAll(response.Body)
	return string(body), err
}
