apiVersion: monitoring.coreos.com/v1
kind: PrometheusRule
metadata:
  name: waymeet
spec:
  groups:
    - name: waymeet
      rules:
        - alert: WaymeetDown
          expr: absent(up{job="waymeet"} == 1)
          for: 2m
          labels: { severity: critical }
          annotations:
            summary: No Waymeet node answers Prometheus.
        - alert: WaymeetOneNodeLeft
          expr: count(waymeet_draining == 0) == 1
          for: 10m
          labels: { severity: warning }
          annotations:
            summary: Only one node is serving, so its loss would be an outage.
        - alert: WaymeetRestarting
          expr: changes(process_start_time_seconds{job="waymeet"}[30m]) >= 3
          labels: { severity: warning }
          annotations:
            summary: "{{ $labels.pod }} keeps restarting. The last lines of its previous log say why."
        - alert: WaymeetCommitsFailing
          expr: sum(rate(waymeet_log_commit_failures_total[1m])) > 0
          # Longer than a failover.
          for: 3m
          labels: { severity: critical }
          annotations:
            summary: Postgres is not confirming commits, so writes are refused.
        - alert: WaymeetCommitsSlow
          expr: histogram_quantile(0.99, sum by (le) (rate(waymeet_log_commit_seconds_bucket[5m]))) > 0.25
          for: 10m
          labels: { severity: warning }
          annotations:
            summary: The p99 of a commit is {{ $value | humanizeDuration }}. Look at Postgres's disks and standbys.
        - alert: WaymeetProjectionStopped
          expr: max by (view) (waymeet_projection_stopped) == 1
          labels: { severity: critical }
          annotations:
            summary: The view {{ $labels.view }} has stopped at an event that it cannot handle.
        - alert: WaymeetProjectionBehind
          expr: max by (view) (waymeet_projection_lag) > 100000
          for: 10m
          labels: { severity: warning }
          annotations:
            summary: The view {{ $labels.view }} is {{ $value | humanize }} positions behind the log.
        - alert: WaymeetRequestsFailing
          expr: |
            sum(rate(waymeet_http_request_seconds_count{route!~"/healthz|/readyz|/metrics", status=~"5.."}[5m]))
              / sum(rate(waymeet_http_request_seconds_count{route!~"/healthz|/readyz|/metrics"}[5m])) > 0.05
          for: 10m
          labels: { severity: critical }
          annotations:
            summary: "{{ $value | humanizePercentage }} of requests get a server error."
        - alert: WaymeetShedding
          expr: sum(rate(waymeet_shed_requests_total[2m])) > 0
          for: 5m
          labels: { severity: warning }
          annotations:
            summary: Nodes are overloaded, and are telling clients to try later.
        - alert: WaymeetBrokerUnreachable
          expr: waymeet_mqtt_bridge_up == 0
          for: 5m
          labels: { severity: warning }
          annotations:
            summary: "{{ $labels.pod }} is not subscribed at the MQTT broker."
        - alert: WaymeetMessagesUndelivered
          expr: |
            sum by (channel) (rate(waymeet_outbox_messages_total{outcome!="sent"}[20m])) > 0
              unless sum by (channel) (rate(waymeet_outbox_messages_total{outcome="sent"}[20m])) > 0
          for: 30m
          labels: { severity: warning }
          annotations:
            summary: Every try at sending by {{ $labels.channel }} is failing.
        - alert: WaymeetFeedStale
          expr: max by (feed) (waymeet_feed_stale) == 1
          for: 15m
          labels: { severity: warning }
          annotations:
            summary: The feed {{ $labels.feed }} has no fresh data.
    - name: waymeet-db
      rules:
        - alert: WaymeetStandbyMissing
          expr: (max(cnpg_pg_replication_streaming_replicas{job="waymeet-db"}) or vector(0)) < 2
          for: 10m
          labels: { severity: warning }
          annotations:
            summary: Postgres has {{ $value }} of its two standbys. With none, writes stop.
        - alert: WaymeetArchiveBehind
          expr: max(cnpg_collector_pg_wal_archive_status{job="waymeet-db", value="ready"}) > 10
          for: 15m
          labels: { severity: warning }
          annotations:
            summary: The write-ahead log is not reaching the object store, and is filling Postgres's disk.
        - alert: WaymeetBackupOld
          expr: |
            time() - (max(barman_cloud_cloudnative_pg_io_last_available_backup_timestamp{job="waymeet-db"}) or vector(0))
              > 26 * 3600
          for: 1h
          labels: { severity: warning }
          annotations:
            summary: No backup has succeeded in the last 26 hours.
