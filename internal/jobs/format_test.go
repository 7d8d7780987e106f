package jobs

import (
	"fmt"
	"os"
	"path"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/schedd/schedd/internal/store"
	"github.com/schedd/schedd/internal/store/storetest"
)

// Each dump under testdata was written by the release that introduced its format,
// and must never be edited. testdata/README.md says what is in them.
func TestEveryReleasedFormatOpensWhole(t *testing.T) {
	for format := 1; format <= store.Format; format++ {
		storetest.Each(t, func(t *testing.T, database string) {
			kind, _, _ := strings.Cut(path.Base(t.Name()), "#") // A repeated name gets a number.
			dump, err := os.ReadFile(fmt.Sprintf("testdata/format-%d.%s.sql", format, kind))
			if err != nil {
				t.Fatal(err)
			}
			replica{Queue: newQueue(t, database), t: t}.exec(string(dump))

			r := start(t, database, func(c *QueueConfig) { c.Lease, c.Retention = time.Second, 200*365*24*time.Hour })
			oldest, _, err := r.List(t.Context(), "ann", "", 10, "")
			if slices.Reverse(oldest); err != nil || len(oldest) != 5 {
				t.Fatalf("found %v, %v", oldest, err)
			}
			r.wantResult(oldest[0].ID, Succeeded, `"done"`)
			r.wantResult(oldest[2].ID, Cancelled, `"best so far"`)
			r.wantResult(oldest[3].ID, Succeeded, `"was running"`)
			r.wantResult(oldest[4].ID, Succeeded, `{"was":"queued"}`)
			if failed := oldest[1]; failed.State != Failed || failed.Error != "too large for echo_dp" {
				t.Errorf("the failed job is %+v", failed)
			}
			if task, err := r.Task(t.Context(), oldest[4].ID); err != nil || !slices.Equal(task.Warnings, []string{"assumed"}) {
				t.Errorf("the task is %+v, %v", task, err)
			}
			again := submission(`{"was":"queued"}`)
			again.IdempotencyKey = "k"
			if job, err := r.Submit(t.Context(), again); err != nil || job.ID != oldest[4].ID {
				t.Errorf("its key gave %+v, %v", job, err)
			}
		})
	}
}
