package main

import (
	"bufio"
	"context"
	"fmt"
	"net/http"
	"strings"
	"time"

	"github.com/schedd/schedd/internal/jobs"
)

// events cancels a job only after its first event has arrived. A proxy that buffered
// would hold that event until the job had ended by itself.
func events(ctx context.Context, s *stage) error {
	c, err := s.cluster(ctx, 1, s.sqlite())
	if err != nil {
		return err
	}
	j, err := c.startJob(ctx, s.hardRequest(3000, time.Minute))
	if err != nil {
		return err
	}
	began := time.Now()
	stream, err := c.open(ctx, http.MethodGet, "/v1/jobs/"+j.ID+"/events", nil, nil)
	if err != nil {
		return err
	}
	defer stream.Close()

	var (
		last  job
		count int
		lines = bufio.NewScanner(stream)
	)
	for lines.Scan() {
		data, isData := strings.CutPrefix(lines.Text(), "data: ")
		if !isData {
			continue
		}
		if last, err = decode[job]([]byte(data), nil); err != nil {
			return err
		}
		if count++; count == 1 {
			report("the first event came after %.1f ms", time.Since(began).Seconds()*1000)
			if err := c.cancel(ctx, j.ID); err != nil {
				return err
			}
		}
	}
	if err := lines.Err(); err != nil {
		return err
	}
	if last.State != jobs.Cancelled {
		return fmt.Errorf("the last of %d events says %q, so the first did not come in time to cancel the job", count, last.State)
	}
	report("the last of %d told of the cancel that answered the first", count)
	return nil
}
