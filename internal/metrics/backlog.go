package metrics

import (
	"context"
	"time"

	"github.com/prometheus/client_golang/prometheus"
)

var (
	databaseUp = prometheus.NewDesc("schedd_database_up", "Whether the job database answered this scrape, and can be written.", nil, nil)
	storedJobs = prometheus.NewDesc("schedd_jobs", "Jobs that have not ended, over all replicas.", []string{"state"}, nil)
)

// backlog asks the job database at every scrape.
type backlog func(context.Context) (queued, running int, err error)

// Backlog adds the metrics of the job database, which count returns.
func (m *Metrics) Backlog(count func(context.Context) (queued, running int, err error)) {
	m.registry.MustRegister(backlog(count))
}

func (backlog) Describe(out chan<- *prometheus.Desc) {
	out <- databaseUp
	out <- storedJobs
}

func (count backlog) Collect(out chan<- prometheus.Metric) {
	ctx, release := context.WithTimeout(context.Background(), time.Second)
	defer release()
	queued, running, err := count(ctx)
	if err != nil {
		out <- prometheus.MustNewConstMetric(databaseUp, prometheus.GaugeValue, 0)
		return
	}
	out <- prometheus.MustNewConstMetric(databaseUp, prometheus.GaugeValue, 1)
	out <- prometheus.MustNewConstMetric(storedJobs, prometheus.GaugeValue, float64(queued), "queued")
	out <- prometheus.MustNewConstMetric(storedJobs, prometheus.GaugeValue, float64(running), "running")
}
