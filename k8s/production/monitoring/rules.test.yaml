# For `promtool test rules`; scripts/check-deployment writes rules.yaml's groups to alerts.yaml and runs this.
# Each alert is asked about at a time when it must be quiet and at one when it must fire. Series step by a minute.
rule_files: [alerts.yaml]
tests:
  - name: one node that answers is enough
    interval: 1m
    input_series:
      - { series: 'up{job="waymeet", pod="a"}', values: 1x10 0x10 }
      - { series: 'up{job="waymeet", pod="b"}', values: 0x20 }
      - { series: 'up{job="other"}', values: 1x20 }
    alert_rule_test:
      - { alertname: WaymeetDown, eval_time: 10m }
      - alertname: WaymeetDown
        eval_time: 14m
        exp_alerts:
          - exp_labels: { severity: critical }
            exp_annotations:
              summary: No Waymeet node answers Prometheus.

  - name: a draining node does not count as serving
    interval: 1m
    input_series:
      - { series: 'waymeet_draining{pod="a"}', values: 0x30 }
      - { series: 'waymeet_draining{pod="b"}', values: 0x14 1x15 }
    alert_rule_test:
      - { alertname: WaymeetOneNodeLeft, eval_time: 14m }
      - alertname: WaymeetOneNodeLeft
        eval_time: 26m
        exp_alerts:
          - exp_labels: { severity: warning }
            exp_annotations:
              summary: Only one node is serving, so its loss would be an outage.

  - name: the third restart is one too many
    interval: 1m
    input_series:
      - { series: 'process_start_time_seconds{job="waymeet", pod="a"}', values: 1x4 2x4 3x4 4x4 }
    alert_rule_test:
      - { alertname: WaymeetRestarting, eval_time: 14m }
      - alertname: WaymeetRestarting
        eval_time: 16m
        exp_alerts:
          - exp_labels: { severity: warning, job: waymeet, pod: a }
            exp_annotations:
              summary: a keeps restarting. The last lines of its previous log say why.

  - name: a failover's failures pass, and lasting ones do not
    interval: 1m
    input_series:
      - { series: 'waymeet_log_commit_failures_total', values: 0 0 5 9 9x6 10+3x10 }
    alert_rule_test:
      - { alertname: WaymeetCommitsFailing, eval_time: 5m }
      - alertname: WaymeetCommitsFailing
        eval_time: 15m
        exp_alerts:
          - exp_labels: { severity: critical }
            exp_annotations:
              summary: Postgres is not confirming commits, so writes are refused.

  - name: commits go from fast to slow
    interval: 1m
    input_series:
      - { series: 'waymeet_log_commit_seconds_bucket{le="0.128"}', values: 0+100x15 1500x20 }
      - { series: 'waymeet_log_commit_seconds_bucket{le="0.512"}', values: 0+100x36 }
      - { series: 'waymeet_log_commit_seconds_bucket{le="+Inf"}', values: 0+100x36 }
    alert_rule_test:
      - { alertname: WaymeetCommitsSlow, eval_time: 15m }
      - alertname: WaymeetCommitsSlow
        eval_time: 35m
        exp_alerts:
          - exp_labels: { severity: warning }
            exp_annotations:
              summary: The p99 of a commit is 508.2ms. Look at Postgres's disks and standbys.

  - name: a view that stops on one node is reported at once
    interval: 1m
    input_series:
      - { series: 'waymeet_projection_stopped{view="track_days", pod="a"}', values: 0x4 1 }
      - { series: 'waymeet_projection_stopped{view="track_days", pod="b"}', values: 0x5 }
    alert_rule_test:
      - { alertname: WaymeetProjectionStopped, eval_time: 4m }
      - alertname: WaymeetProjectionStopped
        eval_time: 5m
        exp_alerts:
          - exp_labels: { severity: critical, view: track_days }
            exp_annotations:
              summary: The view track_days has stopped at an event that it cannot handle.

  - name: ten seconds of lag under load is usual
    interval: 1m
    input_series:
      - { series: 'waymeet_projection_lag{view="track_days"}', values: 40000x14 200000x15 }
    alert_rule_test:
      - { alertname: WaymeetProjectionBehind, eval_time: 14m }
      - alertname: WaymeetProjectionBehind
        eval_time: 26m
        exp_alerts:
          - exp_labels: { severity: warning, view: track_days }
            exp_annotations:
              summary: The view track_days is 200k positions behind the log.

  - name: failed probes and refusals are not failed requests
    interval: 1m
    input_series:
      - { series: 'waymeet_http_request_seconds_count{route="/readyz", status="503"}', values: 0+100x40 }
      - { series: 'waymeet_http_request_seconds_count{route="/api/v1/me", status="401"}', values: 0+30x40 }
      - { series: 'waymeet_http_request_seconds_count{route="/api/v1/me", status="200"}', values: 0+60x40 }
      - { series: 'waymeet_http_request_seconds_count{route="/api/v1/me", status="500"}', values: 0x15 10+10x25 }
    alert_rule_test:
      - { alertname: WaymeetRequestsFailing, eval_time: 15m }
      - alertname: WaymeetRequestsFailing
        eval_time: 35m
        exp_alerts:
          - exp_labels: { severity: critical }
            exp_annotations:
              summary: 10% of requests get a server error.

  - name: a burst of shedding passes
    interval: 1m
    input_series:
      - { series: 'waymeet_shed_requests_total', values: 0 500x9 600+100x10 }
    alert_rule_test:
      - { alertname: WaymeetShedding, eval_time: 6m }
      - alertname: WaymeetShedding
        eval_time: 17m
        exp_alerts:
          - exp_labels: { severity: warning }
            exp_annotations:
              summary: Nodes are overloaded, and are telling clients to try later.

  - name: a broker's restart passes
    interval: 1m
    input_series:
      - { series: 'waymeet_mqtt_bridge_up{pod="a"}', values: 1 0 0 1 0x10 }
      - { series: 'waymeet_mqtt_bridge_up{pod="b"}', values: 1x15 }
    alert_rule_test:
      - { alertname: WaymeetBrokerUnreachable, eval_time: 2m }
      - alertname: WaymeetBrokerUnreachable
        eval_time: 10m
        exp_alerts:
          - exp_labels: { severity: warning, pod: a }
            exp_annotations:
              summary: a is not subscribed at the MQTT broker.

  - name: a channel on which some messages arrive is working
    interval: 1m
    input_series:
      - { series: 'waymeet_outbox_messages_total{channel="push", outcome="given_up"}', values: 0+1x40 }
      - { series: 'waymeet_outbox_messages_total{channel="push", outcome="sent"}', values: 0+1x40 }
      - { series: 'waymeet_outbox_messages_total{channel="mail", outcome="postponed"}', values: 0+1x40 }
    alert_rule_test:
      - { alertname: WaymeetMessagesUndelivered, eval_time: 20m }
      - alertname: WaymeetMessagesUndelivered
        eval_time: 35m
        exp_alerts:
          - exp_labels: { severity: warning, channel: mail }
            exp_annotations:
              summary: Every try at sending by mail is failing.

  - name: only the stale feed is named
    interval: 1m
    input_series:
      - { series: 'waymeet_feed_stale{feed="buses"}', values: 1x20 }
      - { series: 'waymeet_feed_stale{feed="weather"}', values: 0x20 }
    alert_rule_test:
      - { alertname: WaymeetFeedStale, eval_time: 10m }
      - alertname: WaymeetFeedStale
        eval_time: 16m
        exp_alerts:
          - exp_labels: { severity: warning, feed: buses }
            exp_annotations:
              summary: The feed buses has no fresh data.

  - name: standbys report no replicas of their own
    interval: 1m
    input_series:
      - { series: 'cnpg_pg_replication_streaming_replicas{job="waymeet-db", pod="primary"}', values: 2x14 1x15 }
      - { series: 'cnpg_pg_replication_streaming_replicas{job="waymeet-db", pod="standby"}', values: 0x30 }
    alert_rule_test:
      - { alertname: WaymeetStandbyMissing, eval_time: 14m }
      - alertname: WaymeetStandbyMissing
        eval_time: 26m
        exp_alerts:
          - exp_labels: { severity: warning }
            exp_annotations:
              summary: Postgres has 1 of its two standbys. With none, writes stop.

  - name: only segments that wait are counted
    interval: 1m
    input_series:
      - { series: 'cnpg_collector_pg_wal_archive_status{job="waymeet-db", value="done"}', values: 60x40 }
      - { series: 'cnpg_collector_pg_wal_archive_status{job="waymeet-db", value="ready"}', values: 1x19 20+1x20 }
    alert_rule_test:
      - { alertname: WaymeetArchiveBehind, eval_time: 19m }
      - alertname: WaymeetArchiveBehind
        eval_time: 36m
        exp_alerts:
          - exp_labels: { severity: warning }
            exp_annotations:
              summary: The write-ahead log is not reaching the object store, and is filling Postgres's disk.

  - name: a backup made at 02:00 is old on the next day at 04:00
    interval: 1m
    input_series:
      - { series: 'barman_cloud_cloudnative_pg_io_last_available_backup_timestamp{job="waymeet-db"}', values: 7200x1800 }
    alert_rule_test:
      - { alertname: WaymeetBackupOld, eval_time: 28h }
      - alertname: WaymeetBackupOld
        eval_time: 30h
        exp_alerts:
          - exp_labels: { severity: warning }
            exp_annotations:
              summary: No backup has succeeded in the last 26 hours.
