package metrics

import (
	"time"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/promauto"
)

// WebhookDrop is a reason to give up a delivery.
type WebhookDrop string

// The reasons.
const (
	WebhookExpired  WebhookDrop = "expired"
	WebhookOverflow WebhookDrop = "overflow"
	WebhookDisabled WebhookDrop = "disabled"
	WebhookDeleted  WebhookDrop = "deleted"
)

// Webhooks holds the metrics of webhooks. None names one.
type Webhooks struct {
	auto              promauto.Factory
	delivered, failed prometheus.Counter
	dropped           *prometheus.CounterVec
}

func newWebhooks(auto promauto.Factory) *Webhooks {
	attempts := auto.NewCounterVec(prometheus.CounterOpts{Name: "schedd_webhook_attempts_total", Help: "Attempts to send a delivery."}, []string{"outcome"})
	w := &Webhooks{
		auto: auto, delivered: attempts.WithLabelValues("delivered"), failed: attempts.WithLabelValues("failed"),
		dropped: auto.NewCounterVec(prometheus.CounterOpts{Name: "schedd_webhook_dropped_total", Help: "Deliveries that were given up."}, []string{"reason"}),
	}
	for _, reason := range []WebhookDrop{WebhookExpired, WebhookOverflow, WebhookDisabled, WebhookDeleted} {
		w.Dropped(reason, 0)
	}
	return w
}

// WebhookBacklog is what has yet to be delivered, over all webhooks.
type WebhookBacklog struct {
	Deliveries int
	// Age is that of the oldest.
	Age time.Duration
}

// Watch adds the gauges, which call backlog at every scrape.
func (w *Webhooks) Watch(backlog func() WebhookBacklog) {
	w.auto.NewGaugeFunc(prometheus.GaugeOpts{Name: "schedd_webhook_backlog", Help: "Deliveries that have not arrived, over all replicas."},
		func() float64 { return float64(backlog().Deliveries) })
	w.auto.NewGaugeFunc(prometheus.GaugeOpts{Name: "schedd_webhook_backlog_age_seconds", Help: "How long the oldest delivery has waited, over all replicas."},
		func() float64 { return backlog().Age.Seconds() })
}

// Attempted records an attempt to send a delivery.
func (w *Webhooks) Attempted(delivered bool) {
	if delivered {
		w.delivered.Inc()
	} else {
		w.failed.Inc()
	}
}

// Dropped records deliveries that were given up.
func (w *Webhooks) Dropped(reason WebhookDrop, deliveries int64) {
	w.dropped.WithLabelValues(string(reason)).Add(float64(deliveries))
}
