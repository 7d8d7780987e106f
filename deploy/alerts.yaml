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
