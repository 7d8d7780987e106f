# Prometheus alert rules. They expect each replica to be scraped under job="schedd".
groups:
  - name: schedd
    rules:
      - alert: ScheddDown
        expr: absent(up{job="schedd"} == 1)
        for: 2m
        labels: {severity: critical}
        annotations:
          summary: No replica of schedd answers.

      - alert: ScheddDatabaseDown
        expr: schedd_database_up == 0
        for: 2m
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.instance }} cannot reach the job database, so its job routes answer 503."

      - alert: ScheddDatabaseRefusing
        expr: sum(rate(schedd_refusals_total{reason="database_down"}[5m])) > 0
        for: 10m
        labels: {severity: critical}
        annotations:
          summary: Job requests keep failing in the database. If it is up, see whether its disk is full.

      # Only the API counts. Probes and scrapes would outnumber a quiet service's requests.
      - alert: ScheddInternalErrors
        expr: sum(rate(schedd_http_requests_total{route=~"/v1/.*",code="500"}[5m])) / sum(rate(schedd_http_requests_total{route=~"/v1/.*"}[5m])) > 0.01
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: Over 1% of API requests end in 500. The log has each cause under its request_id.

      - alert: ScheddOverloaded
        expr: sum(rate(schedd_refusals_total{reason="queue_full"}[5m])) > 0
        for: 15m
        labels: {severity: warning}
        annotations:
          summary: Requests keep meeting a full queue. Add workers or replicas.

      - alert: ScheddJobsStalled
        expr: max(min_over_time(schedd_jobs{state="queued"}[5m])) > 0 and max(max_over_time(schedd_jobs{state="running"}[5m])) == 0 and sum(increase(schedd_job_events_total[5m])) == 0
        for: 5m
        labels: {severity: critical}
        annotations:
          summary: Jobs are queued, and none runs or ends.

      # These two fire at the third event in half an hour. increase() extrapolates, and can make
      # two events into three or more, so they add up each minute's rise, or a restarted counter's value.
      - alert: ScheddWorkersVanishing
        expr: |
          sum_over_time(sum(
            schedd_job_events_total{event="retried"} - last_over_time(schedd_job_events_total{event="retried"}[10m] offset 1m) >= 0
            or schedd_job_events_total{event="retried"} < last_over_time(schedd_job_events_total{event="retried"}[10m] offset 1m)
          )[30m:1m]) >= 3
        labels: {severity: warning}
        annotations:
          summary: Jobs are losing their workers. Look for replicas out of memory, or cut off from the database.

      - alert: ScheddJobsFailing
        expr: |
          sum_over_time(sum(
            schedd_job_events_total{event="failed"} - last_over_time(schedd_job_events_total{event="failed"}[10m] offset 1m) >= 0
            or schedd_job_events_total{event="failed"} < last_over_time(schedd_job_events_total{event="failed"}[10m] offset 1m)
          )[30m:1m]) >= 3
        labels: {severity: warning}
        annotations:
          summary: Jobs are failing. GET /v1/jobs?state=failed gives the reasons.

      # Only an outage breaks a promise, and one is enough to tell somebody.
      - alert: ScheddPromisesBroken
        expr: sum(increase(schedd_live_broken_promises_total[15m])) > 0
        labels: {severity: warning}
        annotations:
          summary: An outage made bookings late, or cut their streams. The events booking.late and booking.interrupted name them.

      - alert: ScheddBookingsRefused
        expr: sum(rate(schedd_live_bookings_total{outcome=~"refused|over_limit"}[10m])) / sum(rate(schedd_live_bookings_total{outcome=~"accepted|refused|over_limit"}[10m])) > 0.1
        for: 15m
        labels: {severity: warning}
        annotations:
          summary: Over 10% of bookings are refused. Add channels, or raise max_wait or --max-open-bookings.

      # A plan is due 10 s before streams get fixed. The gauge also shows a planner that never begins.
      - alert: ScheddPlannerLate
        expr: |
          max(schedd_live_replan_overdue_seconds) > 30
          or histogram_quantile(0.9, sum by (le) (rate(schedd_live_replan_lateness_seconds_bucket[5m]))) > 10
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: Live schedules are planned too late. Promises hold, but viewers wait longer. Add workers or replicas.

      - alert: ScheddPlannerFailing
        expr: sum(rate(schedd_live_replans_total{outcome="failed"}[5m])) > 0
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: Plans of live schedules keep failing. Their stored plans stand, and the log has the cause.

      - alert: ScheddEventsLate
        expr: max(schedd_live_fix_overdue_seconds) > 10
        for: 2m
        labels: {severity: critical}
        annotations:
          summary: Streams have become fixed and their events are not stored, so playout may miss them. The log has the cause.

      - alert: ScheddWebhooksBehind
        expr: max(schedd_webhook_backlog_age_seconds) > 900
        for: 2m
        labels: {severity: warning}
        annotations:
          summary: A delivery has waited over 15 minutes for its receiver. GET /v1/webhooks gives each backlog and its failures.

      - alert: ScheddWebhooksDropping
        expr: sum(increase(schedd_webhook_dropped_total{reason=~"expired|overflow"}[10m])) > 0
        labels: {severity: warning}
        annotations:
          summary: Deliveries were given up, so a receiver has missed events. It can read them from the schedule's /events.
